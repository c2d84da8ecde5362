layout(location = 0) flat in uvec4 rc_in;
layout(location = 0) out uvec4 rc_out;

void main()
{
    rc_out = ${carry}(rc_in);
}
