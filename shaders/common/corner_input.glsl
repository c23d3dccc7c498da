vec3 gsb_corner_of(Primitive p, uint n, int k, out Varyings v) {
  Element e;
  prepare(p, gsb_index_of(n), e);
  return corner(e, k, v);
}

// Outputs corner k of the n-th element. A corner that is made from one vertex reads only that one, and each branch
// has a `prepare` of its own, which the compiler cuts down to what that branch needs.
void gsb_expand_corner(uint n, int k) {
  uint triangle = gsb_primitive_of(n);
  int own = corner_vertex(k);
  Primitive p;
  p.id = gsb_chunk.first_primitive + triangle;
  p.v[0] = gsb_fetch_vertex(gsb_vertex_index(triangle, max(own, 0)));
  Varyings v;
  vec3 position;
  if (own >= 0) {
    p.v[1] = p.v[0];
    p.v[2] = p.v[0];
    position = gsb_corner_of(p, n, k, v);
  } else {
    p.v[1] = gsb_fetch_vertex(gsb_vertex_index(triangle, 1));
    p.v[2] = gsb_fetch_vertex(gsb_vertex_index(triangle, 2));
    position = gsb_corner_of(p, n, k, v);
  }
  gsb_output(position, v, gsb_layer_of(gsb_index_of(n)));
}
