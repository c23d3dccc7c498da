// Runs the effect's cull test on only the input that its manifest names in `cull_reads`: not every compiler moves a
// read into the branch that uses it. A survivor's `prepare` repeats the same test, which compilers merge.
bool gsb_is_culled(uint primitive, int index) {
  Primitive p = Primitive(GSB_PRIMITIVE_ID, GSB_CULL_VERTICES);
  Element e;
  return prepare(p, index, e) == 0;
}
