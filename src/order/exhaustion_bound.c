// The lower bound from trying every cover, under rules that are easier than the true ones: a path that enters a group
// prints all of it that is ready and leaves from any printed chain, and it may pass over what is printed already.
//
// Under those rules it never hurts to have printed more. So a set of printed chains that lies within another can be
// dropped, and few remain. Without hops the bound is exact.
#include "order/bound.h"

typedef struct {
    uint64_t *printed;
    int count;
} Progress;

typedef LIST(Progress) Front; // no set lies within another

typedef struct {
    const Chains *chains;
    int words;
    IntList *members; // of each group
    Arena *arena;     // of this round
    Front *reached;   // for each group, where this round's path has entered it
    double work;
} Exhaustion;

static bool lies_within(Exhaustion *proof, Progress part, Progress whole) {
    proof->work += 0.125;
    if (part.count > whole.count) return false;
    for (int i = 0; i < proof->words; i++)
        if (part.printed[i] & ~whole.printed[i]) return false;
    return true;
}

static void add_to_front(Exhaustion *proof, Front *front, Progress progress) {
    for (int i = front->count - 1; i >= 0; i--) {
        if (lies_within(proof, progress, front->at[i])) return;
        if (lies_within(proof, front->at[i], progress)) front->at[i] = front->at[--front->count];
    }
    PUSH(proof->arena, *front, progress);
}

static void enter_group(Exhaustion *proof, Progress progress, int group) {
    const IntList *members = &proof->members[group];
    Progress after = {COPY(proof->arena, uint64_t, progress.printed, proof->words), progress.count};
    for (int i = 0; i < members->count; i++)
        if (is_ready(proof->chains, after.printed, members->at[i]))
            set_add(after.printed, members->at[i]), after.count++;
    proof->work += members->count + proof->words / 8.0;
    add_to_front(proof, &proof->reached[group], after);
}

// Returns whether the path could go on.
static bool leave_group(Exhaustion *proof, Progress progress, int group) {
    const IntList *members = &proof->members[group];
    int entered = -1;
    for (int i = 0; i < members->count; i++) {
        const IntList *next = &proof->chains->at[members->at[i]].next;
        for (int k = 0; k < next->count && set_has(progress.printed, members->at[i]); k++) {
            int chain = next->at[k];
            if (proof->chains->at[chain].group == entered) continue;
            if (set_has(progress.printed, chain) || is_ready(proof->chains, progress.printed, chain))
                enter_group(proof, progress, entered = proof->chains->at[chain].group);
        }
    }
    return entered >= 0;
}

static Front add_path(Exhaustion *proof, const Front *before, double max_work) {
    const Chains *chains = proof->chains;
    proof->reached = NEW(proof->arena, Front, chains->count);
    for (int i = 0; i < before->count && proof->work <= max_work; i++) {
        for (int s = 0; s < chains->count; s++)
            if (is_ready(chains, before->at[i].printed, s)) enter_group(proof, before->at[i], chains->at[s].group);
        proof->work += chains->count / 8.0;
    }
    Front ended = {0};
    for (int group = 0; group < chains->count; group++)
        for (int i = 0; i < proof->reached[group].count && proof->work <= max_work; i++)
            if (!leave_group(proof, proof->reached[group].at[i], group))
                add_to_front(proof, &ended, proof->reached[group].at[i]);
    return ended;
}

int bound_by_exhaustion(Arena *arena, const Chains *chains, int enough, double max_work) {
    Arena *scratch = arena_child(arena);
    Exhaustion proof = {chains, set_words(chains), NEW(scratch, IntList, chains->count), .arena = arena_child(scratch)};
    for (int s = 0; s < chains->count; s++) PUSH(scratch, proof.members[chains->at[s].group], s);
    Front front = {&(Progress){NEW(scratch, uint64_t, proof.words), 0}, 1, 0};
    int paths = 1;
    for (; paths < enough; paths++) {
        Arena *round_before = proof.arena;
        proof.arena = arena_child(scratch);
        front = add_path(&proof, &front, max_work);
        arena_free(round_before);
        if (proof.work > max_work || front.count == 0 || front.at[0].count == chains->count) break;
    }
    arena_free(scratch);
    return paths;
}
