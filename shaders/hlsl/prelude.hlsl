// What Microsoft's compiler has built in and glslang has not. It goes in front of all HLSL.

// Direct3D 9's samplers, which Unity keeps, as textures. Each gets gsbench's filter.
#define sampler1D Texture1D
#define sampler2D Texture2D
#define sampler3D Texture3D
#define samplerCUBE TextureCube
SamplerState hlsl_sampler;

float4 tex1D(Texture1D t, float at) { return t.Sample(hlsl_sampler, at); }
float4 tex1D(Texture1D t, float at, float dx, float dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex1Dgrad(Texture1D t, float at, float dx, float dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex1Dlod(Texture1D t, float4 at) { return t.SampleLevel(hlsl_sampler, at.x, at.w); }
float4 tex1Dbias(Texture1D t, float4 at) { return t.SampleBias(hlsl_sampler, at.x, at.w); }
float4 tex1Dproj(Texture1D t, float4 at) { return t.Sample(hlsl_sampler, at.x / at.w); }

float4 tex2D(Texture2D t, float2 at) { return t.Sample(hlsl_sampler, at); }
float4 tex2D(Texture2D t, float2 at, float2 dx, float2 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex2Dgrad(Texture2D t, float2 at, float2 dx, float2 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex2Dlod(Texture2D t, float4 at) { return t.SampleLevel(hlsl_sampler, at.xy, at.w); }
float4 tex2Dbias(Texture2D t, float4 at) { return t.SampleBias(hlsl_sampler, at.xy, at.w); }
float4 tex2Dproj(Texture2D t, float4 at) { return t.Sample(hlsl_sampler, at.xy / at.w); }

float4 tex3D(Texture3D t, float3 at) { return t.Sample(hlsl_sampler, at); }
float4 tex3D(Texture3D t, float3 at, float3 dx, float3 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex3Dgrad(Texture3D t, float3 at, float3 dx, float3 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 tex3Dlod(Texture3D t, float4 at) { return t.SampleLevel(hlsl_sampler, at.xyz, at.w); }
float4 tex3Dbias(Texture3D t, float4 at) { return t.SampleBias(hlsl_sampler, at.xyz, at.w); }
float4 tex3Dproj(Texture3D t, float4 at) { return t.Sample(hlsl_sampler, at.xyz / at.w); }

float4 texCUBE(TextureCube t, float3 at) { return t.Sample(hlsl_sampler, at); }
float4 texCUBE(TextureCube t, float3 at, float3 dx, float3 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 texCUBEgrad(TextureCube t, float3 at, float3 dx, float3 dy) { return t.SampleGrad(hlsl_sampler, at, dx, dy); }
float4 texCUBElod(TextureCube t, float4 at) { return t.SampleLevel(hlsl_sampler, at.xyz, at.w); }
float4 texCUBEbias(TextureCube t, float4 at) { return t.SampleBias(hlsl_sampler, at.xyz, at.w); }
float4 texCUBEproj(TextureCube t, float4 at) { return t.Sample(hlsl_sampler, at.xyz / at.w); }
