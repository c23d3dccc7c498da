// The n-th triangle, as far as corner k needs it: a corner that is made from one vertex reads only that one.
Primitive gsb_fetch_for_corner(uint n, int k) {
  Primitive p;
  p.id = gsb_chunk.first_primitive + n;
  int own = corner_vertex(k);
  p.v[0] = gsb_fetch_vertex(gsb_vertex_index(n, max(own, 0)));
  p.v[1] = p.v[0];
  p.v[2] = p.v[0];
  if (own < 0) {
    p.v[1] = gsb_fetch_vertex(gsb_vertex_index(n, 1));
    p.v[2] = gsb_fetch_vertex(gsb_vertex_index(n, 2));
  }
  return p;
}
