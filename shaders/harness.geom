layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) flat in uvec4 rc_in[];
layout(location = 0) flat out uvec4 rc_out;

void main()
{
    uvec4 bits = ${carry}(rc_in[0]);
    for (int corner = 0; corner < 3; corner++) {
        gl_Position = gl_in[corner].gl_Position;
        rc_out = bits;
        EmitVertex();
    }
}
