// Outputs corner k of the n-th element, whose primitive is p. Each vertex prepares the element anew.
void gsb_expand(Primitive p, uint n, uint k) {
  Element e;
  int corners = prepare(p, gsb_index_of(n), e);
  gsb_output_corner(e, int(k), corners, gsb_layer_of(gsb_index_of(n)));
}
