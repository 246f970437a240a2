// Flat layers, and a field's share on each part of the shell.
#include "layers/field.h"

#include "base/sets.h"
#include "shell/pieces.h"

LayerField flat_layers(const Task *task, const Shell *shell, const Settings *settings) {
    LayerField field = {.shell = *shell, .heights = choose_heights(task->arena, shell, settings)};
    return flat_layers_on(task->arena, &field, &shell->surface);
}

LayerField flat_layers_on(Arena *arena, const LayerField *field, const Mesh *mesh) {
    LayerField other = {*mesh, NEW(arena, double, mesh->vertex_count), .shell = field->shell,
                        .heights = field->heights};
    for (int v = 0; v < mesh->vertex_count; v++) other.layer[v] = layer_number(&field->heights, mesh->vertices[v].z);
    return other;
}

// Refining adds triangles at the end, so the first of each connected piece is one of the shell's own.
int *field_parts(Arena *arena, const LayerField *field) {
    const Shell *shell = &field->shell;
    if (field->mesh.triangle_count == shell->surface.triangle_count) return shell->surface_part;
    int *sets = mesh_part_sets(arena, &field->mesh), *parts = NEW(arena, int, field->mesh.triangle_count);
    for (int t = 0; t < field->mesh.triangle_count; t++) parts[t] = shell->surface_part[sets_find(sets, t)];
    return parts;
}

static double *values_at(Arena *arena, const double *values, const MeshPiece *piece) {
    if (!values) return NULL;
    double *own = NEW(arena, double, piece->mesh.vertex_count);
    for (int v = 0; v < piece->mesh.vertex_count; v++) own[v] = values[piece->vertices[v]];
    return own;
}

LayerField *field_pieces(Arena *arena, const LayerField *field, const int *parts, const int *labels, int count) {
    const MeshPiece *pieces = mesh_separate(arena, &field->mesh, labels, count);
    LayerField *fields = NEW(arena, LayerField, count);
    for (int i = 0; i < count; i++) {
        int *own_parts = NEW(arena, int, pieces[i].mesh.triangle_count);
        for (int t = 0; t < pieces[i].mesh.triangle_count; t++) own_parts[t] = parts[pieces[i].triangles[t]];
        fields[i] = *field;
        fields[i].mesh = pieces[i].mesh;
        fields[i].layer = values_at(arena, field->layer, &pieces[i]);
        fields[i].thickness = values_at(arena, field->thickness, &pieces[i]);
        fields[i].part = own_parts;
    }
    return fields;
}
