"""Pieces of HLSL, each with the three numbers that it gives by Microsoft's reference, worked out on paper.

`one` is a uniform of 1, so that the compiler cannot fold what it multiplies.
M has the rows (1, 2, 3, 4) to (13, 14, 15, 16).
"""

SHARED = """
float one;
#define M (float4x4(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16) * one)
"""

# The declarations, the body of a function that returns a float3, and its result.
PROBES = {
    "rows": ("", "return M[1].xyz;", (5, 6, 7)),
    "elements": ("", "return float3(M._m01, M._21, M[2][3]);", (2, 5, 12)),
    "matrix swizzle": ("", "float4x4 m = M; return m._11_22_41;", (1, 6, 13)),
    "matrix swizzle of a call": ("", "return transpose(M)._m03_m13_m23.zyx + M._m00_m01.xxy;", (16, 15, 15)),
    "matrix swizzle assigned": (
        "",
        "float4x4 m = M; m._m03_m13 = float2(-1, -2); return float3(m[0].w, m[1].w, m[3].x);",
        (-1, -2, 13),
    ),
    "matrix swizzle added to": (
        "",
        "float4x4 m = M; m._14_24 += float2(1, 2); m._11_22_33 *= 2; return float3(m[0].w, m[1].w, m[2].z);",
        (5, 10, 22),
    ),
    "matrix swizzle copied": (
        "",
        "float4x4 m = M; m._11_21 = m._14_24 * 2; m._31_41 = 0; return float3(m[0].x, m[1].x, m[3].x);",
        (8, 16, 0),
    ),
    "column vector": ("", "return mul(M, float4(1, 0, 0, 1)).xyz;", (5, 13, 21)),
    "row vector": ("", "return mul(float4(1, 0, 0, 1), M).xyz;", (14, 16, 18)),
    "short column vector": ("", "return mul(M, float3(1, 0, 1)).xyz;", (4, 12, 20)),
    "short row vector": ("", "return mul(float3(1, 0, 1), M).xyz;", (10, 12, 14)),
    "long vector": ("", "return mul((float3x3)M, float4(1, 0, 1, 9));", (4, 12, 20)),
    "product": ("", "return mul(M, transpose(M))[0].xyz / 10;", (3, 7, 11)),
    "product of unlike sizes": ("", "return mul((float3x3)M, M)[0].xyz / 2;", (19, 22, 25)),
    "not square": (
        "",
        "return mul((float3x4)M, float4(0, 0, 0, 1)) + mul(float4(0, 1, 0, 0), (float4x3)M);",
        (9, 14, 19),
    ),
    "matrix of rows": (
        "",
        "float3 a = float3(1, 2, 3) * one; float3x3 m = {a, a * 2, a * 3}; return mul(m, float3(1, 0, 0));",
        (1, 2, 3),
    ),
    "matrix cut": ("", "float3x3 m = M; return m[2];", (9, 10, 11)),
    "matrix of a number": ("", "float3x3 m = one * 2; return m[1];", (2, 2, 2)),
    "matrix of a constant": ("", "float3x3 m = (float3x3)2; float4x4 n = 3; return m[1] + n[2].xyz;", (5, 5, 5)),
    "mul of vectors": (
        "",
        "return float3(mul(float3(1, 2, 3) * one, float3(4, 5, 6)), mul(2, float2(1, 2) * one));",
        (32, 2, 4),
    ),
    "remainder": ("", "return float3(-7 * one % 3, fmod(-7 * one, 3), (int)(-7 * one) % 3);", (-1, -1, -1)),
    "constant remainder": ("", "return float3(-7.0 % 3.0, fmod(-7.0, 3.0), -7 % 3);", (-1, -1, -1)),
    "mixed remainder": (
        "",
        "int i = 7 * one; float f = 7.5 * one; f %= 2; return float3(i % 2.5, f, 7.5 * one % 2);",
        (2, 1.5, 1.5),
    ),
    "division": ("", "int i = -7 * one; return float3(i / 2, i / 2.0, 1 / 2);", (-3, -3.5, 0)),
    "integer times real": (
        "",
        "int i = 3 * one; i *= 1.5; int j = 3 * one; j /= 0.5; return float3(i, j, 3 * one * 0.5);",
        (4, 6, 1.5),
    ),
    "integer plus real": (
        "",
        "int i = -3 * one; i += 0.5; uint u = 3 * one; u -= 0.5; return float3(i, u, 0);",
        (-2, 2, 0),
    ),
    "real index": (
        "",
        "float a[3] = {4, 5, 6}; float3 v = float3(7, 8, 9); return float3(a[1.7 * one], v[one], 0);",
        (5, 8, 0),
    ),
    "frac and round": ("", "return float3(frac(-0.25 * one), round(2.5 * one), round(-1.6 * one));", (0.75, 2, -2)),
    "atan2": ("", "return float3(atan2(one, 0), atan2(0, -one), log10(100 * one));", (1.5708, 3.1416, 2)),
    "lerp of integers": (
        "",
        "int a = one; return float3(lerp(a, 4, 0.5), saturate(a * 2), pow(a * 2, 2));",
        (2.5, 1, 4),
    ),
    "integers in functions": (
        "",
        "int a = one; return float3(max(a, 1.5), min(0.5, a), clamp(a * 4, 0, 2.5));",
        (1.5, 0.5, 2.5),
    ),
    "roots of integers": (
        "",
        "int a = 4 * one; return float3(sqrt(a), step(a, 4.5), smoothstep(0, 8, a));",
        (2, 1, 0.5),
    ),
    "sign": ("", "return float3(sign(-0.5 * one), sign(0 * one), abs(-0.5 * one));", (-1, 0, 0.5)),
    "numbers as vectors": ("", "return float3(length(-2 * one), distance(one, 4), normalize(-3 * one));", (2, 3, -1)),
    "dot of unlike sizes": (
        "",
        "return float3(dot(M[0], float3(1, 1, 1)), dot(M[0].xy, 1), distance(M[0], float3(1, 2, 5)));",
        (6, 3, 2),
    ),
    "cross of long vectors": ("", "return cross(float4(one, 0, 0, 5), float4(0, 1, 0, 7));", (0, 0, 1)),
    "lerp of unlike sizes": (
        "",
        "return lerp(M[0], float3(3, 4, 5), 0.5) + lerp(0, M[0], float3(1, 0, 1));",
        (3, 3, 7),
    ),
    "sincos": ("", "float3 v = 0; sincos(0 * one, v.x, v.y); v.z = ldexp(one, 3); return v;", (0, 1, 8)),
    "modf": (
        "",
        "float whole; float part = modf(-2.5 * one, whole); return float3(whole, part, rcp(4 * one));",
        (-2, -0.5, 0.25),
    ),
    "tests of vectors": ("", "float3 v = float3(1, 2, 3) * one; return v > 1.5 ? v : -v;", (-1, 2, 3)),
    "truths as numbers": (
        "",
        "float3 v = float3(1, 2, 3) * one; return (v > 1.5) * 2 + (one > 0) + !one - (v > 2.5 && v > 0);",
        (1, 3, 2),
    ),
    "truth times real": ("", "bool t = one > 0; return float3(t + 1, 1 - t, t * 0.5);", (2, 0, 0.5)),
    "any and all": ("", "float3 v = float3(0, 2, 3) * one; return float3(any(v), all(v), all(v.yz));", (1, 0, 1)),
    "equal vectors": ("", "return float3(1, 2, 3) * one == float3(1, 0, 3);", (1, 0, 1)),
    "number as a test": (
        "",
        "float3 v = 0; if (0.5 * one) v.x = 1; v.y = one - 1 ? 1 : 2; while (v.z < 3) v.z++; return v;",
        (1, 2, 3),
    ),
    "both sides of ?:": ("", "float a = 0; float3 v = one > 0 ? 1 : float3(2, 3, 4); return v + a;", (1, 1, 1)),
    "cut to a number": (
        "float twice(float x) { return 2 * x; }",
        "return float3(twice(M[1]), twice(twice(M[0].yz)), 0);",
        (10, 8, 0),
    ),
    "cut to a matrix": ("float3 last(float3x3 m) { return m[2]; }", "return last(M);", (9, 10, 11)),
    "cut on return": (
        "float first(float4 v) { return v; }",
        "float f = M[2]; return float3(first(M[1]), f, 0);",
        (5, 9, 0),
    ),
    "cut in place": ("", "float3 v = 1; v += M[0]; float f = 2; f *= M[1]; return v + f;", (12, 13, 14)),
    "cut output": ("void fill(out float4 v) { v = M[0]; }", "float3 v; fill(v); return v;", (1, 2, 3)),
    "swizzle of a number": ("", "return one.xxx + (2).xxx + 0.5.rrr;", (3.5, 3.5, 3.5)),
    "literals": ("", "return float3(1.5h + .5F, 0x10 + 010, 1e1f + 2u);", (2, 24, 12)),
    "written uniform": (
        "float4 _Tint; void halve() { _Tint.y *= 0.5; }",
        "_Tint.x += 2; halve(); return _Tint.xyz;",
        (3, 1, 3),
    ),
    "uniform as an output": (
        "float4 _Shade; void halve(inout float4 v) { v /= 2; }",
        "halve(_Shade); return _Shade.xyz;",
        (0.5, 1, 1.5),
    ),
    "static in a cbuffer": (
        "cbuffer Block { static float kept = 3; static const float3 also = {1, 2, 3}; };",
        "return kept * also;",
        (3, 6, 9),
    ),
    "static of a uniform": (
        "static float doubled = one * 2; static int calls; int count() { return ++calls; }",
        "count(); return float3(doubled, count(), 0);",
        (2, 2, 0),
    ),
    "static local": ("int next() { static int n = 4; return n++; }", "next(); return float3(next(), 0, 0);", (5, 0, 0)),
    "constant global": (
        "const float3 fixed_one = float3(1, 2, 3); float plain = 4;",
        "return fixed_one * plain;",
        (4, 8, 12),
    ),
    "own Append": (
        "struct List { float sum; void Append(float x) { sum += x; } };",
        "List l; l.sum = 1; l.Append(2); l.Append(one); return l.sum;",
        (4, 4, 4),
    ),
    "own Sample and Load": (
        "struct Field { float k; float Sample(float x) { return k * x; } float Load(int i) { return k + i; } };",
        "Field f; f.k = 2; return float3(f.Sample(3), f.Load(3), 0);",
        (6, 5, 0),
    ),
    "struct of a number": (
        "struct Pair { float a; float2 b; };",
        "Pair p = (Pair)2; Pair q = (Pair)one; return float3(p.a, p.b.y, q.b.x);",
        (2, 2, 1),
    ),
    "flat list": ("static const float3 table[2] = {1, 2, 3, 4, 5, 6};", "return table[(int)one];", (4, 5, 6)),
    "list of no length": (
        "static float2 corners[] = {float2(1, 2), {3, 4},};",
        "return float3(corners[1], corners[0].y);",
        (3, 4, 2),
    ),
    "two dimensions": (
        "static const int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};",
        "return float3(grid[1][0], grid[0][2], grid[(int)one][2]);",
        (4, 3, 6),
    ),
    "counter after its loop": (
        "",
        "float s = 0; for (int i = 0; i < 3; i++) s += i; for (i = 0; i < 2; i++) s += 10; return float3(s, i, 0);",
        (23, 2, 0),
    ),
    "counter declared twice": (
        "",
        "float s = 0; for (int i = 0; i < 3; i++) s += i; for (int i = 0; i < 2; i++) s += i; return s;",
        (4, 4, 4),
    ),
    "attributes": (
        "",
        "float s = 0; [unroll(4)] for (uint i = 0; i < 4; i++) { [branch] if (i & 1) s++; }"
        "[loop] [fastopt] while (s < 5) s++; return s;",
        (5, 5, 5),
    ),
    "switch": (
        "",
        "float s = 0; [forcecase] switch ((int)one) { case 0: case 1: s = 7; break; default: s = 9; break; } return s;",
        (7, 7, 7),
    ),
    "default argument": (
        "float scaled(float x, float by = 3) { return x * by; }",
        "return float3(scaled(one), scaled(one, 2), 0);",
        (3, 2, 0),
    ),
    "own intrinsic": (
        "float3 mod(float3 a, float b) { return a - b * floor(a / b); } float noise(float x) { return x + 1; }",
        "return mod(-one, 3) + noise(one);",
        (4, 4, 4),
    ),
    "GLSL's words": (
        "float mix(float input, float output) { return input - output; }",
        "float common = 3, vec3 = 1, filter = 2, fract = 0; return float3(mix(common, vec3), filter, fract);",
        (2, 2, 0),
    ),
    "HLSL's soft words": (
        "",
        "float sample = 1, precise_ = 2, center = 3; return float3(sample, precise_, center);",
        (1, 2, 3),
    ),
    "vector templates": (
        "typedef vector<float, 3> Three;",
        "Three v = Three(1, 2, 3); matrix m = M; return v + m[0].xyz;",
        (2, 4, 6),
    ),
    "macro defined again": ("#define AGAIN 1\n#define AGAIN 2\n", "return AGAIN;", (2, 2, 2)),
    "bits": (
        "",
        "uint u = asuint(one); return float3(u >> 23, countbits(u), f16tof32(f32tof16(one * 2)));",
        (127, 7, 2),
    ),
    "unsigned": ("", "unsigned int u = 5 * one; return float3(u, u % 2, min16float(2));", (5, 1, 2)),
    "constant parameter": (
        "inline float sum(const in float3 v, uniform float k) { return dot(v, k); }",
        "const float k = one * 2; return sum(1, k);",
        (6, 6, 6),
    ),
    "namespace": ("namespace maths { float three() { return 3 * one; } }", "return maths::three();", (3, 3, 3)),
    "sincos evaluates once": (
        "float advance(inout float s) { return s += 1; }",
        "float n = 0, s, c; sincos(advance(n) - one, s, c); float a = 0; sincos(a, a, s); return float3(c + s, n, a);",
        (2, 1, 0),
    ),
    "each intrinsic evaluates once": (
        "float tick(inout int n) { return ++n; }",
        "int n = 0; lit(tick(n), 1, 1); dst(tick(n), 1); isfinite(tick(n)); (float2x2)tick(n); tick(n).xxx; (M * "
        "tick(n))._11_22; return n;",
        (6, 6, 6),
    ),
    "index evaluates once": (
        "",
        "int a[3] = {2, 4, 6}; int i = 0; a[i++] *= 1.5; a[i++] /= 0.5; return float3(a[0], a[1], i);",
        (3, 8, 2),
    ),
    "arguments from left to right": (
        "float grow(inout float s) { return ++s; } float3 three(float a, float b, float c) { return float3(a, b, c); }",
        "float s = one; return three(s, grow(s), s);",
        (1, 2, 2),
    ),
    "no short circuit": (
        "",
        "int a = 0, b = 0, c = 0; bool t = one < 0 && ++a > 0; t = true || ++b > 0; t ? 1 : c++; return float3(a, "
        "b, c);",
        (1, 1, 1),
    ),
    "big literals": (
        "",
        "uint h = 0xC0000000 * (uint)one; return float3(h / (float)0xFFFFFFFF, (float)h / 4294967295, h * (1.0 / "
        "037777777777));",
        (0.75, 0.75, 0.75),
    ),
    "literals past 32 bits": (
        "",
        "return float3(4294967296 / 1e9, -3000000000 / 1e9, -2147483648 / 1e9 * one);",
        (4.295, -3, -2.147),
    ),
    "big literals as bits": (
        "",
        "int i = 0xFFFFFFFE; uint u = -1; return float3(i, u / 0x7FFFFFFF, (i & 0x80000000) >> 30);",
        (-2, 2, 2),
    ),
    "remainder of named constants": (
        "static const float span = 7.5, cell = 2;",
        "const float2 v = float2(-9, 5.5); return float3(span % cell, v % (cell + 2));",
        (1.5, -1, 1.5),
    ),
    "remainder in a global": (
        "static const float rest = 9.5 % 4; static const int few = 11 % 4;",
        "float a[few] = {1, 2, rest}; static const float own = fmod(rest, 1); return float3(a[2], own, few);",
        (1.5, 0.5, 3),
    ),
    "constant vectors compared": (
        "static const int3 steps = {0, 1, 2};",
        "return (steps > 0) + 2 * (steps <= 1.5) + 4 * (steps != int3(0, 5, 2)) + (steps >= 1 ? 10 : 20);",
        (22, 17, 11),
    ),
    "empty macro arguments": (
        "#define NAMED(n) level##n\n#define JOIN(a, b) a b\n#define NOTHING() 2\n#define PASS(n) NAMED(n)\nstatic "
        "const float level = 1, level2 = 3;",
        "return float3(NAMED() + PASS( ), JOIN(, NAMED(2)) + JOIN(1,), NOTHING(\n));",
        (2, 4, 2),
    ),
    "empty argument pasted to a macro": ("#define DEPTH 5\n#define PICK(n) DEPTH##n\n", "return PICK();", (5, 5, 5)),
    "flat lists": (
        "static const float unit = 2; static const float2 ends[] = {-unit, 0, float3(1, unit, 3), 4};",
        "float2x2 m[] = {ends, 5, 6}; return float3(ends[2].x, m[1][0].y, m[1][1].y + m[0][0].x);",
        (3, 4, 4),
    ),
    "struct from a flat list": (
        "struct Bag { int n; float2 v[2]; };",
        "Bag b[] = {1.5, 2, 3, 4, 5, {6, 7}, 8, 9, 10 * one}; return float3(b[0].n, b[1].v[0].y, b[1].v[1].y);",
        (1, 8, 10),
    ),
    "casts of structs and arrays": (
        "struct Ab { int a; float2 b; }; struct Cd { float2 c; int d; };",
        "Ab x = (Ab)float3(1.5, 2.5, 3.5); Cd y = (Cd)x; float z[3] = (float[3])y; return (float3)z;",
        (1, 2.5, 3),
    ),
    "fmod of integers": (
        "",
        "int i = 11 * one; return float3(fmod(i / 4, 4), fmod(i >> 1, 3), fmod(i & 6, i / 3));",
        (2, 2, 2),
    ),
    "inout of another type": (
        "uint shuffle(inout uint s) { return s = s * 2 + 1; } void halves(inout float2 v, out int n) { v /= 2; n ="
        " 7; }",
        "int s = one; shuffle(s); shuffle(s); int3 v = int3(5, 0, 9); halves(v.zx, v.y); return v + float3(0, s, 0);",
        (2, 14, 4),
    ),
    "compound assignment anywhere": (
        "struct Tally { uint n[2]; }; static int total = 10;",
        "Tally t = {3, 4}; t.n[1] *= 1.5; total /= 0.5; int2 v = 7 * one; v.y %= 2.5; return float3(t.n[1], total,"
        " v.y);",
        (6, 20, 2),
    ),
    "lit": ("", "return float3(lit(one, 0.5, 2).z, lit(-one, 0.5, 2).z, lit(0.5, -one, 2).y);", (0.25, 0, 0.5)),
    "ldexp and frexp": (
        "",
        "float e; float m = frexp(12 * one, e); return float3(ldexp(2 * one, 0.5), m, e);",
        (2.828, 0.75, 4),
    ),
    "matrix of any number": (
        "static const float2x2 below = -1;",
        "return ((float3x3)-2)[1] + ((float4x3)(1 + 2))[3] + below._12 * one.xxx + ((half3x3)true)[2];",
        (1, 1, 1),
    ),
    "matrix swizzle as an output": (
        "void swap(inout float2 v) { v = v.yx; }",
        "float4x4 m = M; swap(m._11_42); float s; sincos(0, s, m._m22); m._12_13.y++; return float3(m[0].x, "
        "m[3].y, m[2].z + m[0].z);",
        (14, 1, 5),
    ),
    "matrices by element": (
        "",
        "float2x2 m = (float2x2)M; m *= m; return float3((m / (float2x2)M)[1], all(m >= (float2x2)M) + abs(-m)._12);",
        (5, 6, 5),
    ),
    "matrices that GLSL lacks": (
        "",
        "int2x2 m = (int2x2)M / 2; float1x3 r = M[0].xyz; return float3(m[1], mul(r, float3(1, 1, 1)).x);",
        (2, 3, 6),
    ),
    "integer vectors in functions": (
        "",
        "return normalize(int3(0, 3, 4)) + length(uint2(3, 4) * (uint)one) + mul((int)one, float3(0.5, 1, 1.5));",
        (5.5, 6.6, 7.3),
    ),
    "sign is an integer": (
        "",
        "return float3(sign(one) / 2, (sign(-2.5) - 2) / 2, sign(float2(one, 0)).x << 2);",
        (0, -1, 4),
    ),
    "truths added": ("", "bool t = one > 0; return float3(t + t, -t, (t + t) / (t << 2));", (2, -1, 0)),
    "long shifts": ("", "uint n = 33 * one; return float3(1u << n, 8 >> n, 1 << 34);", (2, 4, 4)),
    "negative to unsigned": (
        "",
        "return float3((uint)(-1.5 * one), (uint)-2.5, (uint)(-1 * (int)one) >> 30);",
        (0, 0, 3),
    ),
    "overloads": (
        "int kind(half x) { return 1; } int kind(float x) { return 2; } int kind(int x) { return 3; } int "
        "kind(uint2 x) { return 4; }",
        "half h = one; return float3(kind(h * 2.0) + 10 * kind(one), kind(sign(one)), kind(uint3(1, 2, 3).xy));",
        (21, 3, 4),
    ),
    "own overload of an intrinsic": (
        "float2 radians(float2 x) { return 7; }",
        "return float3(radians(one.xx).x, radians(float3(0, 0, 180 * one)).yz);",
        (7, 0, 3.142),
    ),
    "counter hides a variable": (
        "",
        "float i = 9; for (int i = 0; i < 3; i++) {} float s = i; { float i = 0.5; s += i; } return s;",
        (3.5, 3.5, 3.5),
    ),
    "methods": (
        "struct Base { float k; void grow() { k *= twice(1); } static float twice(float x) { return 2 * x; } float"
        " get(); }; float Base::get() { return this.k; } struct More : Base { float j; float sum() { grow(); "
        "return get() + j; } };",
        "More m = {1, 5}; m.grow(); return float3(m.sum(), m.k, Base::twice(4));",
        (9, 4, 8),
    ),
    "local types": (
        "",
        "typedef int Row[2]; struct Cell { Row row; } cell = {1.5, 2}; const Row r = cell.row; return float3(r[0],"
        " r[1], r.Length);",
        (1, 2, 2),
    ),
    "uniform stepped": (
        "float _Gain, _Other;",
        "++_Gain; float s; sincos(0, s, _Other); return float3(_Gain, _Other, s);",
        (3, 1, 0),
    ),
    "zeros before an exponent": ("", "return float3(100e-1, 2500.0e-3f, 0.050e+2);", (10, 2.5, 5)),
    "swizzle of a literal": ("", "return 1.xxx / 2 + 2..xxx + 3.0f.rrr + (one < 1.#INF);", (6, 6, 6)),
    "power of a negative base": ("", "return float3(pow(-2 * one, 3), pow(float2(-3, 1) * one, 2.0));", (-8, 9, 1)),
    "bounds in the other order": (
        "",
        "return float3(smoothstep(1, 0, 0.25), smoothstep(one, 0, 0.25), clamp(0.5, 2, one));",
        (0.844, 0.844, 1),
    ),
    "defaults of uniforms": (
        "float whole = int(2.5); float2 comma = (1, 4); float4 part = float4((float3)3, 1); float2 minus = "
        "-float2(1, 2); float2x2 filled = 5; float huge = 0xFFFFFFFF;",
        "return float3(whole + comma.x, part.z + minus.y, filled._12 + huge / 4294967295);",
        (6, 1, 6),
    ),
    "property with an initialiser": ("float _Third = 1.0 / 3;", "return _Third;", (7, 7, 7)),
    "assignments as values": (
        "",
        "int i; float f; float3 v = 0; f = i = 2.5 * one; v.z = (v.xy = float2(3, 4)).y + (f += 1); return v + i;",
        (5, 6, 9),
    ),
    "effects in a loop's head": (
        "",
        "int n = 0, i = 8; float s = 0; for (; n++ < 9 && i > 1; i *= 0.5) { if (i == 4) continue; s += i; } do { "
        "if (s > 11) continue; } while ((s += 1) % 4); return float3(n, i, s);",
        (4, 1, 12),
    ),
    "switch falls through": (
        "",
        "float s = 0; for (uint i = 0; i < 4; i++) { switch (i) { case 0: s += 1; case 1u: s += 10; break; "
        "default: s += 100; continue; case 2: s += 0.5; } s *= 1; } return s;",
        (121.5, 121.5, 121.5),
    ),
    "arguments are copies": (
        "static float kept_apart = 1; void spoil(float a[2], inout float g) { a[0] = 9; g += 1; kept_apart = g * "
        "10 + kept_apart; g = kept_apart + 1; }",
        "float a[2] = {1, 2}; spoil(a, kept_apart); return float3(a[0], kept_apart, 0);",
        (1, 22, 0),
    ),
    "choice of structs": (
        "struct Two { float a; int b; };",
        "Two x = {1, 2}, y = {3, 4}; Two z = one > 2 ? x : y; return float3(z.a, z.b, (one ? x : y).b);",
        (3, 4, 2),
    ),
    "types in a namespace": (
        "namespace shapes { struct Box { float side; }; static const int count = 2; } shapes::Box boxed(float s) {"
        " shapes::Box b = {s}; return b; }",
        "float a[shapes::count] = {1, 2}; return boxed(a[1]).side;",
        (2, 2, 2),
    ),
    "textures of any element": (
        "Texture2D<half4> _Full; Texture2D<float> _Red; SamplerState sampler_Red; float4 fetch(Texture2D t) { "
        "return t.Load(0); }",
        "return float3(fetch(_Full).g, _Red.SampleLevel(sampler_Red, int3(0, 0, 0), 0).xx + _Red[float2(0, 0)] + "
        "_Full.mips[0][uint2(0, 0)].r);",
        (1, 3, 3),
    ),
    "empty macro passed on": (
        "#define BLANK\n#define INNER(x) (x 2)\n#define OUTER(x) INNER(x)\n",
        "return OUTER(BLANK) BLANK;",
        (2, 2, 2),
    ),
    "constants have 32 bits": (
        "static const float large = 16777216;",
        "return float3(large + 1 - large, (int)(0.29f * 100), (float)16777217 == large);",
        (0, 29, 1),
    ),
    "constants size arrays": (
        "static const int most = max(2, 1), cube = pow(2, 3), rest2 = 7.5 % 4;",
        "float a[most] = {1, 2}, b[cube], c[rest2], d[1 << most]; return a[1] + c.Length;",
        (5, 5, 5),
    ),
    "static local of a parameter": (
        "float first_seen(float x) { static float seen[2] = {x, 0}; return seen[0] + seen[1]++; }",
        "first_seen(3 * one); return first_seen(7);",
        (4, 4, 4),
    ),
    "array returned": (
        "typedef float Both[2]; Both both() { Both r = {1, 2}; return r; }",
        "return both()[1];",
        (2, 2, 2),
    ),
    "variables named as functions": (
        "static float trunc = 1;",
        "float max = 2.5, min = min(max, 1), whole; modf(max, whole); return float3(min(min, 3), (uint)max, whole "
        "+ trunc);",
        (1, 2, 3),
    ),
    "directions of scalars": (
        "",
        "return float3(reflect(one, 2), faceforward(one, 1, 1), refract(-one, 1, 1));",
        (-7, -1, -1),
    ),
    "dimensions of any type": (
        "",
        "int w, h; float levels; uint2 s; _Full.GetDimensions(w, h); _Full.GetDimensions(0, s.x, s.y, levels); "
        "return float3(w == s.x, h == s.y, w > 0);",
        (1, 1, 1),
    ),
    "method named as an intrinsic": (
        "struct Arrow { float2 v; float length() { return length(v); } };",
        "Arrow a = {3, 4}; return a.length();",
        (5, 5, 5),
    ),
}
