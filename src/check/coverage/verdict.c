// Says what the print leaves out and adds, and what to do about it.
#include "check/coverage/coverage.h"

#include <stdio.h>

// A difference is worth a warning once it is this many bead widths long, or this share of the print.
static const double PLAIN_WIDTHS = 5, PLAIN_PCT = 1;

// A place with less than `hairline` of size for each mm of its span is a sliver of the mesh, which nobody would miss.
static Severity severity_of(const Differences *all, double pct, double hairline, const Settings *settings) {
    bool is_plain = pct >= PLAIN_PCT;
    for (int i = 0; i < all->places.count; i++) {
        double span = vec_length(box_size(all->places.at[i].box));
        is_plain |= span >= PLAIN_WIDTHS * settings->bead_width && all->places.at[i].size >= hairline * span;
    }
    return is_plain ? SEVERITY_WARNING : SEVERITY_INFO;
}

static void describe_places(const Differences *all, char *text, size_t size) {
    const Difference *largest = &all->places.at[0];
    const Vec3 span = box_size(largest->box), at = largest->at;
    char count[64] = "It";
    if (all->places.count > 1) (void)snprintf(count, sizeof count, "The largest of %d places", all->places.count);
    (void)snprintf(text, size, "%s spans %.0f × %.0f × %.0f mm, at X %.0f, Y %.0f, Z %.1f.", count, ceil(span.x),
                   ceil(span.y), ceil(span.z), at.x, at.y, at.z);
}

static void point_at(const Task *task, const Differences *all) {
    const Vec3 at = all->places.at[0].at;
    task_place(task, at.x, at.y, at.z);
}

static bool has_reading(const Shell *shell, Vec3 at, Reading reading) {
    for (int i = 0; i < shell->parts.count; i++)
        if (shell->parts.at[i].reading == reading &&
            box_flat_distance_squared(&shell->parts.at[i].box, &(Box){at, at}) == 0)
            return true;
    return false;
}

static void offer_remedies(const Task *task, const Shell *shell, const Coverage *coverage) {
    const Vec3 at = coverage->left_out.places.at[0].at;
    if (coverage->unasked_pct < coverage->left_out_pct) task_remedy(task, "Fill low slopes", "fill_slopes=true");
    if (has_reading(shell, at, READ_AS_BODY)) task_remedy(task, "Fill it as drawn", "read_solids=wall");
    point_at(task, &coverage->left_out);
}

oc_status check_coverage(const Task *task, const Shell *shell, const Toolpath *toolpath, const Settings *settings,
                         Coverage *coverage) {
    *coverage = measure_coverage(task, shell, toolpath, settings);
    char places[MESSAGE_SIZE / 4];
    if (coverage->left_out.places.count) {
        describe_places(&coverage->left_out, places, sizeof places);
        const char *remedy = coverage->unasked_pct < coverage->left_out_pct / 2
                                 ? "Turn fill_slopes on to cover it"
                                 : "Enlarge the model, turn it, or use a narrower bead";
        if (coverage->unasked_pct > settings->max_loss) {
            task_set_error(
                task,
                "%.1f%% of the model would be left out, more than the %g%% that max_loss allows. %s %s; or to "
                "print the rest and see what is missing, add --set max_loss=100.",
                coverage->unasked_pct, settings->max_loss, places, remedy);
            task_remedy(task, "Print the rest", "max_loss=100");
            offer_remedies(task, shell, coverage);
            return OC_ERROR_UNPRINTABLE;
        }
        task_notice(task,
                    severity_of(&coverage->left_out, coverage->left_out_pct, settings->layer_height / 4, settings),
                    "left_out", "%.0f mm² of the model (%.*f%%) is not printed; the preview shows it in black. %s %s.",
                    ceil(coverage->left_out.size), coverage->left_out_pct < 1 ? 2 : 0,
                    max(0.01, coverage->left_out_pct), places, remedy);
        offer_remedies(task, shell, coverage);
    }
    if (coverage->open_lid.places.count) {
        task_notice(
            task, SEVERITY_INFO, "lid_left_open",
            "A level face of %.0f mm² at the very top is taken as a mouth, and is not printed. To print it, set "
            "close_lid.",
            ceil(coverage->open_lid.size));
        task_remedy(task, "Close the lid", "close_lid=true");
        point_at(task, &coverage->open_lid);
    }
    if (!coverage->added.places.count) return OC_OK;
    describe_places(&coverage->added, places, sizeof places);
    task_notice(task, severity_of(&coverage->added, 0, 0, settings), "added_material",
                "%.0f mm of bead is laid where the model has nothing; the preview shows it in magenta. %s Look there "
                "before you print.",
                ceil(coverage->added.size), places);
    point_at(task, &coverage->added);
    return OC_OK;
}
