// Bending is the discrete Kirchhoff-Mindlin triangle (Katili 1993), since a bead is thick beside a pot's curves.
// Stretching is the optimal membrane triangle with drilling turns (Felippa 2003), which bends in its plane without
// the stiffness of a constant-strain triangle.
#include "collapse/triangle.h"

static const double POISSON = 0.3;
static const double SHEAR_FACTOR = 5.0 / 6;
static const double DRILLING = 1.5; // Felippa's alpha

// Each part has three unknowns at a node: u, v and the turn about z; or w and the turns about x and y.
enum { PART = 9 };
static const int STRETCHING[3] = {0, 1, 5}, BENDING[3] = {2, 3, 4};

typedef struct {
    double at[PART][PART];
} PartMatrix;

// Strains, curvatures or slopes, as sums over a part's unknowns.
typedef struct {
    double at[3][PART];
} Strains;

typedef struct {
    double xx, yy, xy, shear;
} Rigidity;

ShellTriangle triangle_new(const ShellNode *const nodes[3], double modulus, double layer_height) {
    Vec3 along = vec_sub(nodes[1]->at, nodes[0]->at), up = vec_sub(nodes[2]->at, nodes[0]->at);
    Vec3 x = vec_unit(along), z = vec_unit(vec_cross(along, up)), y = vec_cross(z, x);
    ShellTriangle triangle = {
        .axes = {x, y, z}, .x = {0, vec_length(along), vec_dot(up, x)}, .y = {0, 0, vec_dot(up, y)}};
    triangle.area = triangle.x[1] * triangle.y[2] / 2;
    triangle.modulus = modulus;
    WallProfile level = {0};
    for (int k = 0; k < 3; k++) profile_add(&level, &nodes[k]->profile, 1.0 / 3);
    double cosine = clamp(layer_height / level.width, fabs(y.z), 1), cubed = cosine * square(cosine);
    triangle.profile = (WallProfile){level.width * cosine, level.area * cosine, level.inertia * cubed,
                                     level.flexibility / cubed, max(0, level.wave) * square(cosine)};
    return triangle;
}

// `across` and `upright` are the rigidities of a free strip in each direction.
static Rigidity orthotropic(double across, double upright, double shear) {
    double xx = across / (1 - square(POISSON));
    return (Rigidity){xx, upright + square(POISSON) * xx, POISSON * xx, shear / (2 * (1 + POISSON))};
}

// A corrugation is pulled open by bending its crests.
static Rigidity stretching_rigidity(const ShellTriangle *triangle) {
    const WallProfile *wall = &triangle->profile;
    double sheet = square(wall->width) / wall->area, modulus = triangle->modulus;
    return orthotropic(modulus / (1 / sheet + wall->wave * wall->flexibility), modulus * wall->area, modulus * sheet);
}

static Rigidity bending_rigidity(const ShellTriangle *triangle) {
    const WallProfile *wall = &triangle->profile;
    double modulus = triangle->modulus;
    return orthotropic(modulus / wall->flexibility, modulus * wall->inertia,
                       modulus * wall->area * square(wall->width) / 12);
}

// Gives the gradient of the function that is 1 at a corner and 0 at the others.
static void corner_gradient(const ShellTriangle *triangle, int i, double gradient[2]) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    gradient[0] = (triangle->y[j] - triangle->y[k]) / (2 * triangle->area);
    gradient[1] = (triangle->x[k] - triangle->x[j]) / (2 * triangle->area);
}

static void add_energy(PartMatrix *matrix, const Strains *strains, Rigidity rigidity, double weight) {
    const double(*b)[PART] = strains->at;
    for (int i = 0; i < PART; i++) {
        double xx = weight * (rigidity.xx * b[0][i] + rigidity.xy * b[1][i]);
        double yy = weight * (rigidity.xy * b[0][i] + rigidity.yy * b[1][i]), shear = weight * rigidity.shear * b[2][i];
        for (int j = 0; j < PART; j++) matrix->at[i][j] += xx * b[0][j] + yy * b[1][j] + shear * b[2][j];
    }
}

// ---- Stretching

// An edge bows outward by the difference of the turns at its ends.
static Strains mean_strains(const ShellTriangle *triangle) {
    Strains strains = {0};
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        double gradient[2], dx = triangle->x[j] - triangle->x[i], dy = triangle->y[j] - triangle->y[i];
        corner_gradient(triangle, i, gradient);
        strains.at[0][3 * i] = strains.at[2][3 * i + 1] = gradient[0];
        strains.at[1][3 * i + 1] = strains.at[2][3 * i] = gradient[1];
        const double bow[] = {dy * dy, dx * dx, -2 * dx * dy};
        for (int row = 0; row < 3; row++) {
            strains.at[row][3 * j + 2] += DRILLING * bow[row] / (12 * triangle->area);
            strains.at[row][3 * i + 2] -= DRILLING * bow[row] / (12 * triangle->area);
        }
    }
    return strains;
}

// The strains beyond the mean at the middle of an edge. They come from each corner's turn beyond the mean turn.
static Strains higher_strains(const ShellTriangle *triangle, int edge) {
    static const double PATTERN[3][3] = {{1, 2, 1}, {0, 1, -1}, {-1, -1, -2}}; // at corner 0: by edge, by turn
    double gradients[3][2];
    for (int i = 0; i < 3; i++) corner_gradient(triangle, i, gradients[i]);
    Strains strains = {0};
    for (int side = 0; side < 3; side++) {
        const double *a = gradients[side], *b = gradients[(side + 1) % 3];
        const double along_side[] = {-a[0] * b[0], -a[1] * b[1], -a[0] * b[1] - a[1] * b[0]};
        for (int turn = 0; turn < 3; turn++) {
            double amount = 0;
            for (int corner = edge; corner <= edge + 1; corner++)
                amount += PATTERN[(side - corner + 3) % 3][(turn - corner + 3) % 3] * triangle->area / 3;
            for (int row = 0; row < 3; row++) strains.at[row][3 * turn + 2] += amount * along_side[row];
        }
    }
    for (int row = 0; row < 3; row++) {
        double all = strains.at[row][2] + strains.at[row][5] + strains.at[row][8];
        for (int i = 0; i < 3; i++) {
            strains.at[row][3 * i] = all * gradients[i][1] / 2;
            strains.at[row][3 * i + 1] = -all * gradients[i][0] / 2;
        }
    }
    return strains;
}

// ---- Bending

// Adds a share of a corner's slopes along x and y.
static void add_corner_slopes(Strains *slopes, int corner, double share) {
    slopes->at[0][3 * corner + 2] -= share, slopes->at[1][3 * corner + 1] += share;
}

static double shear_rigidity(const ShellTriangle *triangle) {
    return SHEAR_FACTOR * triangle->modulus / (2 * (1 + POISSON)) * triangle->profile.area;
}

// For the middle of each edge.
typedef struct {
    Strains slopes[3]; // of the wall's sections, which bend it
    Strains shears[3]; // by how much the slope of w is greater
} Flexure;

// An edge bends as a Timoshenko beam. What its chord rises beyond the mean slope of its ends is shared between
// bending, which adds to the slope at its middle, and shear, which is even along it. Across it the slope is linear.
static Flexure flexure_of(const ShellTriangle *triangle) {
    Flexure flexure = {0};
    Rigidity rigidity = bending_rigidity(triangle);
    double gradients[3][2];
    for (int i = 0; i < 3; i++) corner_gradient(triangle, i, gradients[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        double step[] = {triangle->x[j] - triangle->x[i], triangle->y[j] - triangle->y[i]}, rise[PART] = {0};
        double squared = square(step[0]) + square(step[1]);
        double along = (rigidity.xx * square(step[0]) + rigidity.yy * square(step[1])) / squared;
        double bent = 1 / (1 + 12 * along / (shear_rigidity(triangle) * squared));
        rise[3 * i] = -1, rise[3 * j] = 1;
        rise[3 * i + 2] = rise[3 * j + 2] = step[0] / 2, rise[3 * i + 1] = rise[3 * j + 1] = -step[1] / 2;
        add_corner_slopes(&flexure.slopes[i], i, 0.5), add_corner_slopes(&flexure.slopes[i], j, 0.5);
        for (int axis = 0; axis < 2; axis++) {
            for (int k = 0; k < PART; k++) {
                double sheared = (1 - bent) * rise[k] / 2;
                flexure.slopes[i].at[axis][k] += 1.5 * bent * rise[k] * step[axis] / squared;
                flexure.shears[i].at[axis][k] += sheared * (gradients[j][axis] - gradients[i][axis]);
                flexure.shears[j].at[axis][k] -= sheared * gradients[i][axis];
                flexure.shears[(j + 1) % 3].at[axis][k] += sheared * gradients[j][axis];
            }
        }
    }
    return flexure;
}

// The slopes are quadratic, through those of the corners and the edges. `shares` are a point's area coordinates.
static Strains curvatures(const ShellTriangle *triangle, const Strains edges[3], const double shares[3]) {
    Strains sum = {0};
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        double a[2], b[2], of_corner[2], of_edge[2];
        corner_gradient(triangle, i, a), corner_gradient(triangle, j, b);
        for (int k = 0; k < 2; k++) {
            of_corner[k] = (4 * shares[i] - 1) * a[k];
            of_edge[k] = 4 * (shares[i] * b[k] + shares[j] * a[k]);
        }
        Strains corner = {0};
        add_corner_slopes(&corner, i, 1);
        for (int k = 0; k < PART; k++) {
            sum.at[0][k] += of_corner[0] * corner.at[0][k] + of_edge[0] * edges[i].at[0][k];
            sum.at[1][k] += of_corner[1] * corner.at[1][k] + of_edge[1] * edges[i].at[1][k];
            sum.at[2][k] += of_corner[1] * corner.at[0][k] + of_edge[1] * edges[i].at[0][k] +
                            of_corner[0] * corner.at[1][k] + of_edge[0] * edges[i].at[1][k];
        }
    }
    return sum;
}

// ---- The whole

// Adds a part to the matrix on the bed's axes. `kinds` are its three among a node's six unknowns.
static void add_part(FacetMatrix *matrix, const ShellTriangle *triangle, const PartMatrix *part, const int kinds[3]) {
    double half[PART][FACET_UNKNOWNS] = {{0}};
    for (int j = 0; j < PART; j++) {
        Vec3 axis = triangle->axes[kinds[j % 3] % 3];
        int first = j / 3 * NODE_UNKNOWNS + kinds[j % 3] / 3 * 3;
        for (int i = 0; i < PART; i++) {
            double *to = &half[i][first], value = part->at[i][j];
            to[0] += value * axis.x, to[1] += value * axis.y, to[2] += value * axis.z;
        }
    }
    for (int i = 0; i < PART; i++) {
        Vec3 axis = triangle->axes[kinds[i % 3] % 3];
        double(*to)[FACET_UNKNOWNS] = &matrix->at[i / 3 * NODE_UNKNOWNS + kinds[i % 3] / 3 * 3];
        for (int j = 0; j < FACET_UNKNOWNS; j++)
            to[0][j] += axis.x * half[i][j], to[1][j] += axis.y * half[i][j], to[2][j] += axis.z * half[i][j];
    }
}

static FacetMatrix join_parts(const ShellTriangle *triangle, const PartMatrix *stretching, const PartMatrix *bending) {
    FacetMatrix matrix = {0};
    add_part(&matrix, triangle, stretching, STRETCHING);
    add_part(&matrix, triangle, bending, BENDING);
    return matrix;
}

FacetMatrix triangle_stiffness(const ShellTriangle *triangle) {
    PartMatrix stretching = {0}, bending = {0};
    Rigidity in_plane = stretching_rigidity(triangle), flexural = bending_rigidity(triangle);
    Strains mean = mean_strains(triangle);
    Flexure flexure = flexure_of(triangle);
    add_energy(&stretching, &mean, in_plane, triangle->area);
    for (int edge = 0; edge < 3; edge++) {
        double shares[] = {0.5, 0.5, 0.5};
        shares[(edge + 2) % 3] = 0;
        Strains higher = higher_strains(triangle, edge), bent = curvatures(triangle, flexure.slopes, shares);
        add_energy(&stretching, &higher, in_plane, 0.375 * (1 - 4 * square(POISSON)) * triangle->area);
        add_energy(&bending, &bent, flexural, triangle->area / 3);
        add_energy(&bending, &flexure.shears[edge], (Rigidity){1, 1, 0, 0},
                   shear_rigidity(triangle) * triangle->area / 3);
    }
    return join_parts(triangle, &stretching, &bending);
}

static void resolve(const ShellTriangle *triangle, const double *unknowns, const int kinds[3], const Strains *strains,
                    Rigidity rigidity, double out[3]) {
    double strain[3] = {0};
    for (int i = 0; i < PART; i++) {
        const double *of = &unknowns[i / 3 * NODE_UNKNOWNS + kinds[i % 3] / 3 * 3];
        double value = vec_dot(triangle->axes[kinds[i % 3] % 3], (Vec3){of[0], of[1], of[2]});
        for (int row = 0; row < 3; row++) strain[row] += strains->at[row][i] * value;
    }
    out[0] = rigidity.xx * strain[0] + rigidity.xy * strain[1];
    out[1] = rigidity.xy * strain[0] + rigidity.yy * strain[1];
    out[2] = rigidity.shear * strain[2];
}

Resultants triangle_resultants(const ShellTriangle *triangle, const double unknowns[FACET_UNKNOWNS]) {
    static const double MIDDLE[] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    Flexure flexure = flexure_of(triangle);
    Strains mean = mean_strains(triangle), bent = curvatures(triangle, flexure.slopes, MIDDLE);
    Resultants resultants;
    resolve(triangle, unknowns, STRETCHING, &mean, stretching_rigidity(triangle), resultants.force);
    resolve(triangle, unknowns, BENDING, &bent, bending_rigidity(triangle), resultants.moment);
    return resultants;
}

// The slopes of w are those of bending rather than the facet's own, which would make a coarse mesh seem too stable.
FacetMatrix triangle_geometric_stiffness(const ShellTriangle *triangle, const double force[3]) {
    PartMatrix stretching = {0}, bending = {0};
    Rigidity tension = {force[0], force[1], force[2], 0};
    for (int shift = 0; shift < 2; shift++) {
        Strains slopes = {0};
        for (int i = 0; i < 3; i++) {
            double gradient[2];
            corner_gradient(triangle, i, gradient);
            slopes.at[0][3 * i + shift] = gradient[0], slopes.at[1][3 * i + shift] = gradient[1];
        }
        add_energy(&stretching, &slopes, tension, triangle->area);
    }
    Flexure flexure = flexure_of(triangle);
    for (int edge = 0; edge < 3; edge++) {
        Strains slopes = flexure.slopes[edge];
        for (int k = 0; k < 2 * PART; k++) slopes.at[k / PART][k % PART] += flexure.shears[edge].at[k / PART][k % PART];
        add_energy(&bending, &slopes, tension, triangle->area / 3);
    }
    return join_parts(triangle, &stretching, &bending);
}

// Tresca's measure, which is the stress itself under a plain load: the strength is then what a squeezed sample shows.
static double tresca(double xx, double yy, double xy) {
    double radius = sqrt(square((xx - yy) / 2) + square(xy));
    return max(2 * radius, fabs(xx + yy) / 2 + radius);
}

// Forces and moments count as shares of those that would each yield the wall alone, and add as in Ilyushin's rule.
double triangle_stress(const ShellTriangle *triangle, const Resultants *resultants) {
    const WallProfile *wall = &triangle->profile;
    const double *force = resultants->force, *moment = resultants->moment;
    double plain = square(wall->width) / 4, upright = sqrt(12 * wall->inertia * wall->area) / 4;
    double at_crest = moment[0] + copysign(force[0] * sqrt(2 * wall->wave), moment[0]);
    return hypot(tresca(force[0] / wall->width, force[1] / wall->area, force[2] / wall->width),
                 tresca(at_crest / plain, moment[1] / upright, moment[2] / plain));
}
