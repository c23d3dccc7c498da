// UnityCG: constants, vertex layouts, transforms, and the fog and shadow caster macros.
#ifndef UNITY_CG_INCLUDED
#define UNITY_CG_INCLUDED
#include "cg_variables.hlsl"
#include "instancing.hlsl"
#include "cg_texels.hlsl"
#define UNITY_PI 3.141592653589793
#define UNITY_TWO_PI (2.0 * UNITY_PI)
#define UNITY_FOUR_PI (4.0 * UNITY_PI)
#define UNITY_HALF_PI (0.5 * UNITY_PI)
#define UNITY_INV_PI (1.0 / UNITY_PI)
#define UNITY_INV_TWO_PI (0.5 / UNITY_PI)
#define UNITY_SHOULD_SAMPLE_SH 1

struct appdata_base { float4 vertex : POSITION; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_tan {
    float4 vertex : POSITION; float4 tangent : TANGENT; float3 normal : NORMAL; float4 texcoord : TEXCOORD0;
};
struct appdata_full {
    float4 vertex : POSITION; float4 tangent : TANGENT; float3 normal : NORMAL; float4 texcoord : TEXCOORD0;
    float4 texcoord1 : TEXCOORD1; float4 texcoord2 : TEXCOORD2; float4 texcoord3 : TEXCOORD3; float4 color : COLOR;
};
struct appdata_img { float4 vertex : POSITION; float2 texcoord : TEXCOORD0; };
struct v2f_img { float4 pos : SV_POSITION; float2 uv : TEXCOORD0; };
v2f_img vert_img(appdata_img v) { v2f_img result = {UnityObjectToClipPos(v.vertex), v.texcoord}; return result; }

float3 standin_world(float4 p) { return mul(unity_ObjectToWorld, p).xyz; }
float4 UnityWorldToClipPos(float3 p) { return mul(unity_MatrixVP, float4(p, 1.0)); }
float4 UnityViewToClipPos(float3 p) { return mul(UNITY_MATRIX_P, float4(p, 1.0)); }
float3 UnityWorldToViewPos(float3 p) { return mul(unity_MatrixV, float4(p, 1.0)).xyz; }
float3 UnityObjectToViewPos(float3 p) { return UnityWorldToViewPos(standin_world(float4(p, 1.0))); }
float3 UnityObjectToWorldDir(float3 d) { return normalize(mul((float3x3)unity_ObjectToWorld, d)); }
float3 UnityWorldToObjectDir(float3 d) { return normalize(mul((float3x3)unity_WorldToObject, d)); }
float3 UnityObjectToWorldNormal(float3 n) { return normalize(mul(n, (float3x3)unity_WorldToObject)); }
// These six are not normalized. A directional light's position has w = 0.
float3 UnityWorldSpaceViewDir(float3 p) { return _WorldSpaceCameraPos - p; }
float3 UnityWorldSpaceLightDir(float3 p) { return _WorldSpaceLightPos0.xyz - _WorldSpaceLightPos0.w * p; }
float3 WorldSpaceViewDir(float4 p) { return UnityWorldSpaceViewDir(standin_world(p)); }
float3 WorldSpaceLightDir(float4 p) { return UnityWorldSpaceLightDir(standin_world(p)); }
float3 ObjSpaceViewDir(float4 p) { return mul(unity_WorldToObject, float4(_WorldSpaceCameraPos, 1.0)).xyz - p.xyz; }
float3 ObjSpaceLightDir(float4 p) {
    return mul(unity_WorldToObject, _WorldSpaceLightPos0).xyz - _WorldSpaceLightPos0.w * p.xyz;
}
float2 TransformViewToProjection(float2 d) { return mul((float2x2)UNITY_MATRIX_P, d); }
float3 TransformViewToProjection(float3 d) { return mul((float3x3)UNITY_MATRIX_P, d); }
float4 ComputeScreenPos(float4 p) { return standin_screen_position(p, _ProjectionParams.x); }
float4 ComputeNonStereoScreenPos(float4 p) { return ComputeScreenPos(p); }
float4 ComputeGrabScreenPos(float4 p) { return standin_screen_position(p, 1.0); }
float4 UnityPixelSnap(float4 p) {
    float2 pixels = 0.5 * _ScreenParams.xy / p.w;
    return float4(floor(p.xy * pixels + 0.5) / pixels, p.zw);
}
float Linear01Depth(float depth) { return 1.0 / dot(_ZBufferParams.xy, float2(depth, 1.0)); }
float LinearEyeDepth(float depth) { return 1.0 / dot(_ZBufferParams.zw, float2(depth, 1.0)); }
float2 MultiplyUV(float4x4 m, float2 uv) { return mul(m, float4(uv, 0.0, 0.0)).xy; }
#define TRANSFORM_TEX(uv, name) (uv.xy * name##_ST.xy + name##_ST.zw)
#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define UnityStereoScreenSpaceUVAdjust(uv, st) ((uv).xy * (st).xy + (st).zw)
#define UNITY_Z_0_FAR_FROM_CLIPSPACE(z) (z)
#define DECODE_EYEDEPTH(depth) LinearEyeDepth(depth)
#define UNITY_TRANSFER_DEPTH(output)
#define UNITY_OUTPUT_DEPTH(input) return 0
// These read the caller's vertex, which has to be named v.
#define COMPUTE_EYEDEPTH(output) output = -UnityObjectToViewPos(v.vertex).z
#define COMPUTE_DEPTH_01 (-UnityObjectToViewPos(v.vertex).z * _ProjectionParams.w)
#define COMPUTE_VIEW_NORMAL normalize(mul((float3x3)UNITY_MATRIX_IT_MV, v.normal))
#define SCALED_NORMAL v.normal
#define TANGENT_SPACE_ROTATION \
    float3 binormal = v.tangent.w * cross(normalize(v.normal), normalize(v.tangent.xyz)); \
    float3x3 rotation = float3x3(v.tangent.xyz, binormal, v.normal)

float3 ShadeSH9(float4 normal) { return standin_ambient(normal); }
float3 Shade4PointLights(float4 x, float4 y, float4 z, float3 color0, float3 color1, float3 color2, float3 color3,
                         float4 falloff, float3 p, float3 normal) { return 0.0; }
float3 ShadeVertexLights(float4 p, float3 n) {
    return UNITY_LIGHTMODEL_AMBIENT.rgb + standin_lambert(UnityObjectToWorldNormal(n), _WorldSpaceLightPos0.xyz);
}
float3 ShadeVertexLightsFull(float4 p, float3 n, int count, bool spots) { return ShadeVertexLights(p, n); }

#define UNITY_FOG_COORDS(index)
#define UNITY_TRANSFER_FOG(output, position)
#define UNITY_APPLY_FOG(coord, color)
#define UNITY_APPLY_FOG_COLOR(coord, color, fog)
#define UNITY_CALC_FOG_FACTOR(coord) float unityFogFactor = 1.0
#define UNITY_APPLY_DITHER_CROSSFADE(position)
#define UNITY_OPAQUE_ALPHA(alpha) alpha = 1.0

// A caster is drawn from the camera, where there is no shadow bias.
float4 UnityClipSpaceShadowCasterPos(float3 p, float3 normal) { return UnityObjectToClipPos(p); }
float4 UnityClipSpaceShadowCasterPos(float4 p, float3 normal) { return mul(UNITY_MATRIX_MVP, p); }
float4 UnityApplyLinearShadowBias(float4 p) { return p; }
#if defined(SHADOWS_CUBE) && !defined(SHADOWS_CUBE_IN_DEPTH_TEX)
#define V2F_SHADOW_CASTER_NOPOS float3 vec : TEXCOORD0;
#else
#define V2F_SHADOW_CASTER_NOPOS
#endif
#define V2F_SHADOW_CASTER V2F_SHADOW_CASTER_NOPOS float4 pos : SV_POSITION
#define TRANSFER_SHADOW_CASTER_NOPOS(output, position) position = UnityClipSpaceShadowCasterPos(v.vertex, v.normal);
#define TRANSFER_SHADOW_CASTER_NOPOS_LEGACY(output, position) position = UnityObjectToClipPos(v.vertex);
#define TRANSFER_SHADOW_CASTER_NORMALOFFSET(output) TRANSFER_SHADOW_CASTER_NOPOS(output, output.pos)
#define TRANSFER_SHADOW_CASTER(output) TRANSFER_SHADOW_CASTER_NOPOS_LEGACY(output, output.pos)
#define SHADOW_CASTER_FRAGMENT(input) return 0;
#endif
