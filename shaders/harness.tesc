layout(vertices = 3) out;
layout(location = 0) flat in uvec4 rc_in[];
layout(location = 0) flat out uvec4 rc_out[];

void main()
{
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    rc_out[gl_InvocationID] = ${carry}(rc_in[gl_InvocationID]);
    // Level 1 hands the triangle on as it is.
    gl_TessLevelInner[0] = 1.0;
    gl_TessLevelOuter[0] = 1.0;
    gl_TessLevelOuter[1] = 1.0;
    gl_TessLevelOuter[2] = 1.0;
}
