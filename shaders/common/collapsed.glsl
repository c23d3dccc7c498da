// Beyond the far plane, where a primitive is discarded before rasterisation.
const vec4 GSB_COLLAPSED = vec4(0.0, 0.0, 4096.0, 2.0);
