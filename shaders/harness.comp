// One invocation for each vector. The host pads a batch to whole work groups.
layout(local_size_x = ${group_size}) in;
layout(set = 0, binding = 1, std430) writeonly buffer RcResults { ${element} rc_results[]; };

void main()
{
    uint i = ${index};
    ${store}
}
