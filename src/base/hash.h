// A quick hash of memory, to tell whether something has changed. It is no defence against an attacker.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Continues `hash`, which starts as 0. `bytes` may be NULL if `size` is 0.
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);
