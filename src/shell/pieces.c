// Renumbers vertices, corners and neighbours.
#include "shell/pieces.h"

static int *counting(Arena *arena, int count) {
    int *numbers = NEW(arena, int, count);
    for (int i = 0; i < count; i++) numbers[i] = i;
    return numbers;
}

// `place` gives each triangle's number in its piece. `renumber` has a 0 for each vertex, and is left so.
static void fill_piece(Arena *arena, const Mesh *whole, const int *labels, const int *place, int *renumber,
                       MeshPiece *piece) {
    Mesh *mesh = &piece->mesh;
    mesh->corners = NEW(arena, int, 3 * mesh->triangle_count);
    mesh->across = NEW(arena, int, 3 * mesh->triangle_count);
    for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        int old = 3 * piece->triangles[corner / 3] + corner % 3, across = whole->across[old];
        int *number = &renumber[whole->corners[old]];
        if (!*number) *number = ++mesh->vertex_count;
        mesh->corners[corner] = *number - 1;
        bool stays = across >= 0 && labels[across / 3] == labels[old / 3];
        mesh->across[corner] = stays ? 3 * place[across / 3] + across % 3 : -1;
    }
    mesh->vertices = NEW(arena, Vec3, mesh->vertex_count);
    piece->vertices = NEW(arena, int, mesh->vertex_count);
    for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        int vertex = whole->corners[3 * piece->triangles[corner / 3] + corner % 3];
        piece->vertices[mesh->corners[corner]] = vertex;
        mesh->vertices[mesh->corners[corner]] = whole->vertices[vertex];
        renumber[vertex] = 0;
    }
}

MeshPiece *mesh_separate(Arena *arena, const Mesh *mesh, const int *labels, int count) {
    Arena *scratch = arena_child(arena);
    MeshPiece *pieces = NEW(arena, MeshPiece, count);
    int *place = NEW(scratch, int, mesh->triangle_count), *renumber = NEW(scratch, int, mesh->vertex_count);
    for (int t = 0; t < mesh->triangle_count; t++)
        if (labels[t] >= 0) place[t] = pieces[labels[t]].mesh.triangle_count++;
    for (int i = 0; i < count; i++) pieces[i].triangles = NEW(arena, int, pieces[i].mesh.triangle_count);
    for (int t = 0; t < mesh->triangle_count; t++)
        if (labels[t] >= 0) pieces[labels[t]].triangles[place[t]] = t;
    for (int i = 0; i < count; i++) {
        if (pieces[i].mesh.triangle_count == mesh->triangle_count)
            pieces[i] = (MeshPiece){*mesh, pieces[i].triangles, counting(arena, mesh->vertex_count)};
        else
            fill_piece(arena, mesh, labels, place, renumber, &pieces[i]);
    }
    arena_free(scratch);
    return pieces;
}

Mesh meshes_joined(Arena *arena, const Mesh *meshes, int count) {
    if (count == 1) return meshes[0];
    size_t vertices = 0, corners = 0;
    for (int i = 0; i < count; i++) {
        vertices += (size_t)meshes[i].vertex_count;
        corners += 3 * (size_t)meshes[i].triangle_count;
    }
    Mesh all = {NEW(arena, Vec3, vertices), NEW(arena, int, corners), NEW(arena, int, corners), 0, 0};
    for (const Mesh *mesh = meshes; mesh < meshes + count; mesh++) {
        int first = 3 * all.triangle_count;
        for (int v = 0; v < mesh->vertex_count; v++) all.vertices[all.vertex_count + v] = mesh->vertices[v];
        for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
            all.corners[first + corner] = all.vertex_count + mesh->corners[corner];
            all.across[first + corner] = mesh->across[corner] < 0 ? -1 : first + mesh->across[corner];
        }
        all.vertex_count += mesh->vertex_count;
        all.triangle_count += mesh->triangle_count;
    }
    return all;
}

// Swapping a triangle's last two corners swaps its first and last edges.
static int turned_edge(int edge) { return edge < 0 ? -1 : edge + 2 - 2 * (edge % 3); }

Mesh mesh_inside_out(Arena *arena, const Mesh *mesh) {
    Mesh turned = *mesh;
    turned.corners = NEW(arena, int, 3 * mesh->triangle_count);
    turned.across = NEW(arena, int, 3 * mesh->triangle_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        turned.corners[turned_edge(edge)] = mesh->corners[next_corner(edge)];
        turned.across[turned_edge(edge)] = turned_edge(mesh->across[edge]);
    }
    return turned;
}
