// Which element must be printed before which, and where one path may run from one into another.
#pragma once

#include "layers/elements.h"
#include "order/clearance.h"

typedef enum {
    EDGE_STACK,    // `to` rests on `from`: it must follow, and a path may run into it
    EDGE_REST,     // the same, but they are too far apart for a path to cross
    EDGE_NOZZLE,   // `to` must follow, or it would be in the way of the nozzle at `from`
    EDGE_CARRIAGE, // the same, for the carriage or the gantry
    EDGE_HOP,      // their beads touch in one layer: a path may run either way, and neither must follow
} EdgeKind;

typedef struct {
    int from, to; // from < to
    EdgeKind kind;
} Edge;

typedef struct {
    int node_count; // a node is an element
    LIST(Edge) edges;
    Clearance clearance; // that the edges keep
    int *layer;          // for each node; NULL if the nodes are no elements
    int *finished;       // for each node, the layer up to which all nodes must precede it, or -1
} Graph;

static inline bool edge_orders(Edge edge) { return edge.kind != EDGE_HOP; }

// `envelope` is how many mm later steps may move a bead's edge sideways.
oc_status build_graph(const Task *task, const Elements *elements, const Settings *settings, double envelope,
                      Graph *graph);

// Builds the graph that binds any toolpath on these elements: it leaves no margins, and allows every link and hop.
oc_status build_loosest_graph(const Task *task, const Elements *elements, const Settings *settings, Graph *graph);
