// The pixel shader of the DirectX 8.1 examples: it shows the vertex colour.
layout(location = 0) flat in uvec4 rc_in;
layout(location = 0) out vec4 rc_colour;

void main()
{
    rc_colour = uintBitsToFloat(rc_in);
}
