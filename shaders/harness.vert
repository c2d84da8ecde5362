// Each item is a triangle around the centre of one pixel of a ${side} x ${side} target. Its 128 bits pass
// flat through the stages: the item's index up to the stage under test, and that stage's results after it.
layout(location = 0) flat out uvec4 rc_out;

void main()
{
    const vec2 corners[3] = vec2[](vec2(0.125, 0.25), vec2(0.875, 0.25), vec2(0.5, 0.875));
    uint item = uint(gl_VertexIndex) / 3u;
    vec2 pixel = vec2(item % ${side}u, item / ${side}u) + corners[uint(gl_VertexIndex) % 3u];
    gl_Position = vec4(pixel * (2.0 / ${side}.0) - 1.0, 0.0, 1.0);
    rc_out = ${carry}(uvec4(item));
}
