// The sum of `value` over the threads before this one, and over all (Hillis and Steele's scan).
shared GsbRoom gsb_sums[2][gl_WorkGroupSize.x];

GsbRoom gsb_scan_group(GsbRoom value, out GsbRoom total) {
  uint thread = gl_LocalInvocationIndex;
  uint side = 0u;
  GsbRoom sum = value;
  gsb_sums[0][thread] = sum;
  gsb_sync();
  for (uint reach = 1u; reach < gl_WorkGroupSize.x; reach *= 2u) {
    if (thread >= reach) sum += gsb_sums[side][thread - reach];
    side ^= 1u;
    gsb_sums[side][thread] = sum;
    gsb_sync();
  }
  total = gsb_sums[side][gl_WorkGroupSize.x - 1u];
  return sum - value;
}
