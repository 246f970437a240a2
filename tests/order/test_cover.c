// The search against brute force, on small random graphs.
#include "order/bound.h"
#include "order/cover.h"
#include "support/harness.h"

enum { MAX_NODES = 12, GRAPHS = 400 };

static Graph random_graph(Arena *arena, uint64_t seed, double hop_chance) {
    Graph graph = {.node_count = (int)random_between(&seed, 2, MAX_NODES + 1)};
    int layer[MAX_NODES] = {0};
    for (int node = 1; node < graph.node_count; node++)
        layer[node] = layer[node - 1] + (random_between(&seed, 0, 1) < 0.4);
    for (int to = 0; to < graph.node_count; to++)
        for (int from = 0; from < to; from++) {
            double draw = random_between(&seed, 0, 1);
            int rise = layer[to] - layer[from];
            if (rise == 0 && draw < hop_chance) PUSH(arena, graph.edges, (Edge){from, to, EDGE_HOP});
            if (rise == 1 && draw < 0.45) PUSH(arena, graph.edges, (Edge){from, to, EDGE_STACK});
            if (rise >= 1 && draw > 0.8) PUSH(arena, graph.edges, (Edge){from, to, EDGE_NOZZLE});
        }
    return graph;
}

// As sets of bits, for each node.
typedef struct {
    unsigned before[MAX_NODES], runs_into[MAX_NODES];
} Rules;

static Rules rules_of(const Graph *graph) {
    Rules rules = {{0}, {0}};
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        if (edge.kind != EDGE_HOP) rules.before[edge.to] |= 1U << edge.from;
        if (edge.kind != EDGE_NOZZLE) rules.runs_into[edge.from] |= 1U << edge.to;
        if (edge.kind == EDGE_HOP) rules.runs_into[edge.to] |= 1U << edge.from;
    }
    return rules;
}

// Tries every order: for each set of printed nodes and the last of them, the fewest paths that remain.
static int fewest_by_brute_force(Arena *arena, const Graph *graph) {
    Rules rules = rules_of(graph);
    int count = graph->node_count, *remaining = NEW(arena, int, count << count);
    for (int printed = (1 << count) - 2; printed >= 0; printed--)
        for (int last = 0; last < count; last++) {
            int best = count;
            for (int next = 0; next < count; next++) {
                if (printed >> next & 1 || rules.before[next] & ~(unsigned)printed) continue;
                bool continues = printed && rules.runs_into[last] >> next & 1;
                best = min_int(best, !continues + remaining[(printed | 1 << next) * count + next]);
            }
            remaining[printed * count + last] = best;
        }
    return remaining[0];
}

static void assert_obeys_the_graph(const Cover *cover, const Graph *graph) {
    Rules rules = rules_of(graph);
    unsigned printed = 0;
    assert_int_equal(cover->first[cover->patch_count], graph->node_count);
    for (int patch = 0; patch < cover->patch_count; patch++)
        for (int i = cover->first[patch]; i < cover->first[patch + 1]; i++) {
            int node = cover->order[i];
            assert_false(printed >> node & 1);
            assert_false(rules.before[node] & ~printed);
            assert_true(i == cover->first[patch] || rules.runs_into[cover->order[i - 1]] >> node & 1);
            printed |= 1U << node;
        }
}

static void without_hops_the_cover_is_the_least_and_is_proved_so(void **state) {
    for (int seed = 0; seed < GRAPHS; seed++) {
        Task task = task_scratch(*state);
        Graph graph = random_graph(task.arena, seed, 0);
        Cover cover = find_cover(&task, &graph, NULL, 1);
        assert_obeys_the_graph(&cover, &graph);
        assert_int_equal(cover.patch_count, fewest_by_brute_force(task.arena, &graph));
        assert_int_equal(cover.lower_bound, cover.patch_count);
        arena_free(task.arena);
    }
}

static void with_hops_the_cover_is_the_least_and_is_proved_so(void **state) {
    for (int seed = 0; seed < GRAPHS; seed++) {
        Task task = task_scratch(*state);
        Graph graph = random_graph(task.arena, seed, 0.45);
        Cover cover = find_cover(&task, &graph, NULL, 1);
        int fewest = fewest_by_brute_force(task.arena, &graph);
        assert_obeys_the_graph(&cover, &graph);
        assert_int_equal(cover.patch_count, fewest);
        assert_int_equal(cover.lower_bound, fewest);
        assert_int_equal(prove_bound(&task, &graph, fewest + 2, 1), fewest);
        arena_free(task.arena);
    }
}

static void the_narrowest_search_still_obeys_the_graph_and_bounds_it_truly(void **state) {
    for (int seed = 0; seed < GRAPHS; seed++) {
        Task task = task_scratch(*state);
        Graph graph = random_graph(task.arena, seed, seed % 2 * 0.5);
        Cover cover = find_cover(&task, &graph, NULL, 0);
        assert_obeys_the_graph(&cover, &graph);
        assert_between(fewest_by_brute_force(task.arena, &graph), cover.lower_bound, cover.patch_count);
        arena_free(task.arena);
    }
}

static void both_bounds_are_true_and_exhaustion_is_exact_without_hops(void **state) {
    for (int seed = 0; seed < GRAPHS; seed++) {
        Task task = task_scratch(*state);
        Graph graph = random_graph(task.arena, seed, seed % 2 * 0.5);
        Chains chains = contract_graph(task.arena, &graph, NULL);
        int fewest = fewest_by_brute_force(task.arena, &graph);
        assert_between(bound_by_flow(task.arena, &chains), 1, fewest);
        assert_between(bound_by_exhaustion(task.arena, &chains, MAX_NODES + 1, INFINITY), seed % 2 ? 1 : fewest,
                       fewest);
        arena_free(task.arena);
    }
}

// Merging the touching pair into one node, which one path only may cross, would give a bound of 3.
static void two_paths_may_cross_one_touching_pair(void **state) {
    Edge edges[] = {{0, 2, EDGE_STACK}, {1, 3, EDGE_STACK}, {2, 3, EDGE_HOP}, {2, 4, EDGE_STACK}, {3, 5, EDGE_STACK}};
    Cover cover = find_cover(*state, &(Graph){.node_count = 6, .edges = {edges, COUNT_OF(edges), 0}}, NULL, 1);
    assert_int_equal(cover.patch_count, 2);
    assert_int_equal(cover.lower_bound, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(without_hops_the_cover_is_the_least_and_is_proved_so),
        TEST(with_hops_the_cover_is_the_least_and_is_proved_so),
        TEST(the_narrowest_search_still_obeys_the_graph_and_bounds_it_truly),
        TEST(both_bounds_are_true_and_exhaustion_is_exact_without_hops),
        TEST(two_paths_may_cross_one_touching_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
