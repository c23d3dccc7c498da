// URP's variables, and its methods for vertices and the camera.
#ifndef UNIVERSAL_PIPELINE_CORE_INCLUDED
#define UNIVERSAL_PIPELINE_CORE_INCLUDED
#include "globals.hlsl"
#include "instancing.hlsl"
#include "srp_packing.hlsl"
#include "srp_samplers.hlsl"
float4x4 unity_MatrixInvP, unity_MatrixInvVP;
float4 _MainLightPosition, _MainLightColor, _AdditionalLightsCount, _GlossyEnvironmentColor, _ScaledScreenParams;
float4 unity_LightData;
#define UNITY_MATRIX_I_M unity_WorldToObject
#define UNITY_MATRIX_I_P unity_MatrixInvP
#define UNITY_MATRIX_I_VP unity_MatrixInvVP
#include "srp_transforms.hlsl"

#define SHADER_LIBRARY_VERSION_MAJOR 14
#define VERSION_GREATER_EQUAL(major, minor) (major < 14 || (major == 14 && minor == 0))
#define VERSION_LOWER(major, minor) (!VERSION_GREATER_EQUAL(major, minor))
#define TEXTURE2D_X TEXTURE2D
#define TEXTURE2D_X_FLOAT TEXTURE2D
#define SAMPLE_TEXTURE2D_X SAMPLE_TEXTURE2D
#define SAMPLE_TEXTURE2D_X_LOD SAMPLE_TEXTURE2D_LOD
#define LOAD_TEXTURE2D_X LOAD_TEXTURE2D
#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define UNITY_Z_0_FAR_FROM_CLIPSPACE(z) max(((z) + _ProjectionParams.y), 0.0)

struct InputData {
    float3 positionWS; float4 positionCS; float3 normalWS, viewDirectionWS; float4 shadowCoord; float fogCoord;
    float3 vertexLighting, bakedGI; float2 normalizedScreenSpaceUV; float4 shadowMask; float3x3 tangentToWorld;
};
struct VertexPositionInputs { float3 positionWS, positionVS; float4 positionCS, positionNDC; };
struct VertexNormalInputs { float3 tangentWS, bitangentWS, normalWS; };

float4 ComputeScreenPos(float4 p) { return standin_screen_position(p, _ProjectionParams.x); }
VertexPositionInputs GetVertexPositionInputs(float3 p) {
    float3 world = TransformObjectToWorld(p);
    float4 projected = TransformWorldToHClip(world);
    VertexPositionInputs result = {world, TransformWorldToView(world), projected, ComputeScreenPos(projected)};
    return result;
}
VertexNormalInputs GetVertexNormalInputs(float3 n) {
    VertexNormalInputs result = {float3(1.0, 0.0, 0.0), float3(0.0, 1.0, 0.0), TransformObjectToWorldNormal(n)};
    return result;
}
VertexNormalInputs GetVertexNormalInputs(float3 n, float4 t) {
    float3x3 frame = CreateTangentToWorld(TransformObjectToWorldNormal(n), TransformObjectToWorldDir(t.xyz), t.w);
    VertexNormalInputs result = {frame[0], frame[1], frame[2]};
    return result;
}
float3 NormalizeNormalPerVertex(float3 n) { return normalize(n); }
float3 NormalizeNormalPerPixel(float3 n) { return standin_unit(n); }

bool IsPerspectiveProjection() { return unity_OrthoParams.w == 0.0; }
float3 GetCameraPositionWS() { return _WorldSpaceCameraPos; }
float3 GetCurrentViewPosition() { return _WorldSpaceCameraPos; }
float3 GetViewForwardDir() { return -UNITY_MATRIX_V[2].xyz; }
float3 GetWorldSpaceViewDir(float3 p) {
    return IsPerspectiveProjection() ? _WorldSpaceCameraPos - p : -GetViewForwardDir();
}
float3 GetWorldSpaceNormalizeViewDir(float3 p) { return normalize(GetWorldSpaceViewDir(p)); }
float3 GetObjectSpaceNormalizeViewDir(float3 p) {
    return TransformWorldToObjectDir(GetWorldSpaceViewDir(TransformObjectToWorld(p)));
}
float4 GetScaledScreenParams() { return _ScaledScreenParams; }
float2 GetNormalizedScreenSpaceUV(float2 pixel) { return pixel / _ScaledScreenParams.xy; }

float ComputeFogFactor(float z) { return 0.0; }
float InitializeInputDataFog(float4 p, float factor) { return 0.0; }
float3 MixFog(float3 color, float factor) { return color; }
float3 MixFogColor(float3 color, float3 fog, float factor) { return color; }
float AlphaDiscard(float alpha, float cutoff, float offset = 0.0) {
#ifdef _ALPHATEST_ON
    clip(alpha + offset - cutoff);
#endif
    return alpha;
}
float OutputAlpha(float alpha, float transparent = 0.0) { return transparent > 0.0 ? alpha : 1.0; }
#endif
