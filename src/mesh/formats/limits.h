// Limits on a model's file. Each lies well above real use; docs/formats.md states them.
#pragma once

enum {
    MAX_MODEL_BYTES = 768 << 20, // of the file, and of a 3MF's models once unpacked
    MAX_TRIANGLES = 10000000,
    MAX_VERTICES = 15000000,
    MAX_POLYGON_CORNERS = 1000000,
    MAX_PLY_DECLARATIONS = 1000, // elements and properties

    MAX_3MF_PARTS = 10000,       // files in one archive
    MAX_3MF_INSTANCES = 1000000, // objects, components and build items; also objects once placed
    MAX_3MF_NESTING = 64,        // of components, and of XML elements
    MAX_3MF_TAG_BYTES = 4 << 20,
    MAX_3MF_PACKING = 100,            // unpacked size over packed size...
    MAX_3MF_FREELY_PACKED = 32 << 20, // ...once the unpacked size is past this
};

#define MAX_COORDINATE 1e12
