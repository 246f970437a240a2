// Prints the shape that settles into the drawn one.
#pragma once

#include "job.h"

// The plan has its prediction, and gets a new one. Fails where the print is past the model's linear range.
oc_status allow_for_sag(const Task *task, Plan *plan);
