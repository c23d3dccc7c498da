// Stands in for a geometry shader's output stream, so that the same function can run in another stage.
// A vertex shader keeps the one vertex that it wants of it, and a compute shader stores them all.
#ifndef GSB_STREAM_INCLUDED
#define GSB_STREAM_INCLUDED

#define GSB_JOIN(a, b) a##b
#define GsbStream(T) GSB_JOIN(GsbStream_, T)

// Where a vertex goes that is not emitted: its primitive has no area, and is clipped.
#define GSB_NOWHERE float4(2, 2, 2, 1)

#ifdef GSB_COMPUTE
#define GSB_PUT(slot, v) GsbStore(slot, v)
#define GSB_DECLARE_PUT(T) void GsbStore(uint slot, T v);
#else
#define GSB_PUT(slot, v) if ((slot) == wanted) kept = v
#define GSB_DECLARE_PUT(T)
#endif

// With a `size` of 1, each Append fills one slot. With 2 or 3, strips are cut into lines or triangles.
// Jump and Land let a loop that appends `turn` vertices in each of its `turns` run only the turn that is wanted.
#define GSB_DECLARE_STREAM(T) \
    GSB_DECLARE_PUT(T) \
    struct GsbStream(T) \
    { \
        uint size, limit, wanted, slot, appended, run, turn, turns, landing; \
        T kept, old, older; \
        void Append(T v) \
        { \
            appended++; \
            run++; \
            if (run >= size && (limit == 0 || appended <= limit)) \
            { \
                bool turned = size == 3 && run % 2 == 0; \
                if (size == 3) { GSB_PUT(slot, older); } \
                if (size > 1) { GSB_PUT(slot + (turned ? 2 : size - 2), old); } \
                GSB_PUT(slot + (turned ? 1 : size - 1), v); \
                slot += size; \
            } \
            older = old; \
            old = v; \
        } \
        void RestartStrip() { run = 0; } \
        int Jump() \
        { \
            uint skipped = turn == 0 ? 0 : min((max(wanted, slot) - slot) / max(turn, 1), turns - 1); \
            landing = slot + turn * turns; \
            slot += turn * skipped; \
            appended += turn * skipped; \
            return (int)skipped; \
        } \
        bool Land() \
        { \
            if (turn > 0) slot = landing; \
            return turn > 0; \
        } \
    };

#endif
