// The scriptable pipelines' texture macros.
#ifndef STANDIN_SRP_TEXTURES
#define STANDIN_SRP_TEXTURES
#define TEXTURE2D(name) Texture2D name
#define TEXTURE2D_FLOAT TEXTURE2D
#define TEXTURE2D_ARRAY(name) Texture2DArray name
#define TEXTURE3D(name) Texture3D name
#define TEXTURECUBE(name) TextureCube name
#define SAMPLER(name) SamplerState name
#define SAMPLER_CMP(name) SamplerComparisonState name
#define TEXTURE2D_SHADOW TEXTURE2D
#define TEXTURE2D_PARAM(name, state) Texture2D name, SamplerState state
#define TEXTURE2D_ARGS(name, state) name, state
#define SAMPLE_TEXTURE2D(name, state, at) name.Sample(state, at)
#define SAMPLE_TEXTURE2D_LOD(name, state, at, lod) name.SampleLevel(state, at, lod)
#define SAMPLE_TEXTURE2D_BIAS(name, state, at, bias) name.SampleBias(state, at, bias)
#define SAMPLE_TEXTURE2D_GRAD(name, state, at, dx, dy) name.SampleGrad(state, at, dx, dy)
#define SAMPLE_TEXTURE2D_ARRAY(name, state, at, layer) name.Sample(state, float3(at, layer))
#define SAMPLE_TEXTURE2D_ARRAY_LOD(name, state, at, layer, lod) name.SampleLevel(state, float3(at, layer), lod)
#define SAMPLE_TEXTURE3D SAMPLE_TEXTURE2D
#define SAMPLE_TEXTURE3D_LOD SAMPLE_TEXTURE2D_LOD
#define SAMPLE_TEXTURECUBE SAMPLE_TEXTURE2D
#define SAMPLE_TEXTURECUBE_LOD SAMPLE_TEXTURE2D_LOD
#define SAMPLE_DEPTH_TEXTURE(name, state, at) name.Sample(state, at).r
#define SAMPLE_DEPTH_TEXTURE_LOD(name, state, at, lod) name.SampleLevel(state, at, lod).r
#define SAMPLE_TEXTURE2D_SHADOW(name, state, at) name.SampleCmpLevelZero(state, (at).xy, (at).z)
#define LOAD_TEXTURE2D(name, at) name.Load(int3(at, 0))
#define LOAD_TEXTURE2D_LOD(name, at, lod) name.Load(int3(at, lod))
#define TRANSFORM_TEX(uv, name) ((uv.xy) * name##_ST.xy + name##_ST.zw)
#endif
