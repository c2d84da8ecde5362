layout(triangles, equal_spacing, ccw) in;
layout(location = 0) flat in uvec4 rc_in[];
layout(location = 0) flat out uvec4 rc_out;

void main()
{
    gl_Position = gl_TessCoord.x * gl_in[0].gl_Position + gl_TessCoord.y * gl_in[1].gl_Position +
                  gl_TessCoord.z * gl_in[2].gl_Position;
    rc_out = ${carry}(rc_in[0]);
}
