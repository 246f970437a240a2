// Tunes the allocator for one short run that takes and frees many large blocks.
#pragma once

void prepare_heap(void);
