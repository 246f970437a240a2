// Limits on a model's file. Each lies well above real use; docs/formats.md states them.
#pragma once

enum {
    MOST_MODEL_BYTES = 768 << 20, // of the file, and of a 3MF's models once unpacked
    MOST_TRIANGLES = 10000000,
    MOST_VERTICES = 15000000,
    MOST_POLYGON_CORNERS = 1000000,
    MOST_PLY_DECLARATIONS = 1000, // elements and properties

    MOST_3MF_PARTS = 10000,       // files in one archive
    MOST_3MF_INSTANCES = 1000000, // objects, components and build items; also objects once placed
    MOST_3MF_NESTING = 64,        // of components, and of XML elements
    MOST_3MF_TAG_BYTES = 4 << 20,
    MOST_3MF_PACKING = 100,            // unpacked size over packed size...
    MOST_3MF_FREELY_PACKED = 32 << 20, // ...once the unpacked size is past this
};

#define MOST_COORDINATE 1e12
