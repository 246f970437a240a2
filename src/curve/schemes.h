// Proposes ways to bend the layers, judged by the rims alone. Only counting paths shows whether one helps.
#pragma once

#include "curve/decide.h"

typedef LIST(Scheme) Schemes;

// Returns schemes that can hold and that close rims or cancel peaks, those that leave the fewest peaks first.
// `orders` limits how many orders of cancelling are tried; the first takes the shallowest peak first.
Schemes propose_schemes(Decider *decider, Arena *arena, int orders);

// Returns the scheme with, as far as can hold, the floor of each remaining valley and the top of each arch levelled.
// The arms on either side then part later and further from each other. They may use this share of the easing.
Scheme level_floors(Decider *decider, Arena *arena, const Scheme *scheme, double easing_share);

// Returns the loop that the bend makes into one closed layer, or NULL.
const Loop *bend_closes(const Outline *outline, Bend bend);

// Returns how many peaks the level has along the rims under the scheme. A closed rim has none.
int scheme_peaks(const Outline *outline, Arena *arena, const Scheme *scheme);
