#version 450 core
#if LAYER_EXTENSION
#extension GL_ARB_shader_viewport_layer_array : require
#endif
#include "effect.glsl"
#include "output.glsl"
