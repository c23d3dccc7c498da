// An effect that only defines emit_strips(p, index), which calls gsb_emit_vertex and gsb_end_strip as a geometry shader
// would. Here that becomes a pattern: as many separate primitives as it could emit, of which it emits the first.
// A form that does better defines those two functions itself.
// ----
const int STRIPS = gsb_max_vertices < GSB_OUTPUT_WIDTH ? 1 : gsb_max_vertices - GSB_OUTPUT_WIDTH + 1;
const int CORNERS = STRIPS * GSB_OUTPUT_WIDTH;
const int EMITS = EMITS_PREFIX;

int strip_length(int strip) { return GSB_OUTPUT_WIDTH; }
int strip_corner(int strip, int i) { return strip * GSB_OUTPUT_WIDTH + i; }

struct Element {
  Primitive p;
  int index;
};

int gsb_emitted;
int gsb_in_strip;
int gsb_finished;  // primitives, in the strips before this one
int gsb_wanted;
vec4 gsb_kept_position;
Varyings gsb_kept_varyings;

#if !TAKES_STREAM
void gsb_emit_vertex(vec4 position, Varyings v) {
  if (gsb_emitted++ >= gsb_max_vertices) return;
  int place = int(uint(gsb_wanted) / uint(GSB_OUTPUT_WIDTH)) - gsb_finished;
  int within = int(uint(gsb_wanted) % uint(GSB_OUTPUT_WIDTH));
#if KEEPS_FIRST
  // Every other triangle of a strip ends with its second vertex.
  if (GSB_OUTPUT_WIDTH == 3 && (place & 1) == 1 && within > 0) within = 3 - within;
#else
  // Every other triangle of a strip begins with its second vertex.
  if (GSB_OUTPUT_WIDTH == 3 && (place & 1) == 1 && within < 2) within = 1 - within;
#endif
  if (gsb_wanted >= 0 && place >= 0 && gsb_in_strip == place + within) {
    gsb_kept_position = position;
    gsb_kept_varyings = v;
  }
  ++gsb_in_strip;
}

void gsb_end_strip() {
  gsb_finished += max(gsb_in_strip - (GSB_OUTPUT_WIDTH - 1), 0);
  gsb_in_strip = 0;
}
#endif

void gsb_run_stream(Element e, int wanted) {
  gsb_emitted = gsb_in_strip = gsb_finished = 0;
  gsb_wanted = wanted;
  emit_strips(e.p, e.index);
}

// With no corner wanted, a compiler keeps only what decides the count.
int prepare(Primitive p, int index, out Element e) {
  e = Element(p, index);
#if SKIPS_TO_COUNT
  gsb_only_count(true);
#endif
  gsb_run_stream(e, -1);
#if SKIPS_TO_COUNT
  gsb_only_count(false);
#endif
  return gsb_finished * GSB_OUTPUT_WIDTH;
}

vec4 corner(Element e, int k, out Varyings v) {
  gsb_run_stream(e, k);
  v = gsb_kept_varyings;
  return gsb_kept_position;
}
