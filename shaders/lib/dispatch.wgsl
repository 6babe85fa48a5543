// A dispatch has at most 65,535 workgroups a dimension, so the host folds long ones into two.
fn flat_group(group: vec3u, groups: vec3u) -> u32 {
  return group.y * groups.x + group.x;
}

// The same for invocations, in workgroups of ELEMENT_GROUP.
const ELEMENT_GROUP = 128u;

fn flat_element(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * ELEMENT_GROUP + id.x;
}
