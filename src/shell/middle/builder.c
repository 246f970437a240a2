// Gathers triangles, and connects them afresh.
#include "shell/middle/builder.h"

void builder_add(MeshBuilder *builder, const Mesh *mesh, const int *triangles, int count, int *renumber) {
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) {
            int vertex = mesh->corners[3 * (triangles ? triangles[i] : i) + k];
            if (!renumber[vertex]) {
                PUSH(builder->arena, builder->vertices, mesh->vertices[vertex]);
                renumber[vertex] = builder->vertices.count;
            }
            PUSH(builder->arena, builder->corners, renumber[vertex] - 1);
        }
    }
    for (int i = 0; i < 3 * count; i++) renumber[mesh->corners[triangles ? 3 * triangles[i / 3] + i % 3 : i]] = 0;
}

void builder_triangle(MeshBuilder *builder, int a, int b, int c) {
    PUSH(builder->arena, builder->corners, a);
    PUSH(builder->arena, builder->corners, b);
    PUSH(builder->arena, builder->corners, c);
}

Mesh builder_mesh(const Task *task, const MeshBuilder *builder) {
    Mesh mesh = {builder->vertices.at, builder->corners.at, NULL, builder->vertices.count, builder->corners.count / 3};
    mesh_connect(task, &mesh);
    return mesh;
}
