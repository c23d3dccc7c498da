// Runs the effect's cull test on only the input that its manifest names in `cull_reads`, so that a culled element
// reads nothing else: not every compiler moves a read into the branch that uses it. A survivor's `prepare` then
// repeats the same test on the same values, which compilers merge.
bool gsb_is_culled(uint primitive, int index) {
  Primitive p;
  p.id = gsb_chunk.first_primitive + primitive;
  for (int i = 0; i < p.v.length(); ++i) p.v[i] = gsb_cull_input(primitive, i);
  Element e;
  return prepare(p, index, e) == 0;
}
