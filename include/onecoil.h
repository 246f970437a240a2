// onecoil: a slicer for shells one bead thick.
//
// Read a model, load a printer's settings, call oc_slice, then write the plan. Lengths are in mm.
//
// The library never prints, exits or keeps global state. A function that can fail takes a context, returns a
// status, and leaves the reason in oc_context_error. On failure, its output handle is NULL. One thread at a time may
// use a context; the other handles may be read by many threads at once. Every *_free accepts NULL.
//
// Later releases keep every function, enum value, setting name and report key here, and may add more of each.
#ifndef ONECOIL_H
#define ONECOIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define OC_API __attribute__((visibility("default")))
#else
#define OC_API
#endif

#define OC_VERSION "1.1.0"

// Returns the version of the library that is running.
OC_API const char *oc_version(void);

typedef enum {
    OC_OK = 0,
    OC_ERROR_USAGE = 1,       // a bad argument, setting or profile
    OC_ERROR_FILE = 2,        // a file could not be read or written
    OC_ERROR_FORMAT = 3,      // a file's content is broken, or of an unknown kind
    OC_ERROR_LIMIT = 4,       // the input is past a stated limit
    OC_ERROR_UNPRINTABLE = 5, // the model cannot be printed as asked
    OC_ERROR_UNSAFE = 6,      // the replay found a collision, or a move outside the printer
    OC_ERROR_MEMORY = 7,
    OC_ERROR_CANCELLED = 8,
} oc_status;

// ---- Context: threads, progress and the last error

typedef struct oc_context oc_context;

// Called on the calling thread as work advances. `fraction` runs from 0 to 1 over one library call.
// Return false to cancel the call.
typedef bool (*oc_progress)(void *user, const char *stage, double fraction);

// Receives output piece by piece. Return false to stop the call with OC_ERROR_FILE.
typedef bool (*oc_sink)(void *user, const void *bytes, size_t size);

// Returns NULL when memory is short.
OC_API oc_context *oc_context_new(void);
OC_API void oc_context_free(oc_context *context);
// 0, the default, uses every core. Results are the same for any count.
OC_API void oc_context_set_threads(oc_context *context, int threads);
OC_API void oc_context_set_progress(oc_context *context, oc_progress progress, void *user);
// Returns the cause and remedy of the last call's failure, or "". Valid until the next call with this context.
OC_API const char *oc_context_error(const oc_context *context);
// Returns that failure as a notice in JSON, with the setting changes that may remedy it, or "". Valid as long.
OC_API const char *oc_context_failure(const oc_context *context);

// ---- Settings: the printer, the material and the job, by name

typedef struct oc_settings oc_settings;

OC_API int oc_printer_count(void);
// Returns the name of a built-in printer, or NULL when the index is out of range.
OC_API const char *oc_printer_name(int index);

// `printer` is a built-in name or the path of an INI profile.
OC_API oc_status oc_settings_open(oc_context *context, const char *printer, oc_settings **settings);
// Reads an INI profile from memory. It may inherit from built-in printers only.
OC_API oc_status oc_settings_read(oc_context *context, const void *bytes, size_t size, oc_settings **settings);
// Makes settings from a profile of PrusaSlicer, OrcaSlicer, Bambu Studio or Cura; OC_SETTINGS_IMPORT_JSON then says
// what was guessed. `preset` picks a printer from a file that holds several, and may be NULL. Without it such a file
// fails with OC_ERROR_USAGE, and the labels of the failure's remedies are the printers' names.
OC_API oc_status oc_settings_import(oc_context *context, const void *bytes, size_t size, const char *preset,
                                    oc_settings **settings);
// The same, and also reads the profiles beside the file that it inherits from.
OC_API oc_status oc_settings_import_file(oc_context *context, const char *path, const char *preset,
                                         oc_settings **settings);
// Sets nozzle_diameter, and scales the bead, the layers and the tip with it. On failure it changes nothing.
OC_API oc_status oc_settings_change_nozzle(oc_context *context, oc_settings *settings, double diameter);
OC_API void oc_settings_free(oc_settings *settings);
// Refuses an unknown name or a value out of range, and then changes nothing.
OC_API oc_status oc_settings_set(oc_context *context, oc_settings *settings, const char *name, const char *value);
// Gives a value in the form that oc_settings_set takes. Valid until the next call with this context.
OC_API oc_status oc_settings_get(oc_context *context, const oc_settings *settings, const char *name,
                                 const char **value);

typedef enum {
    OC_SETTINGS_INI = 0,            // a whole profile, without the settings that belong to one job
    OC_SETTINGS_JSON = 1,           // an object of every value, by name
    OC_SETTINGS_TABLE = 2,          // JSON: each setting's name, group, label, type, unit, range, default and help
    OC_SETTINGS_HELP = 3,           // the same table as text for a terminal
    OC_SETTINGS_REFERENCE = 4,      // the same table as Markdown
    OC_SETTINGS_IMPORT_JSON = 5,    // for imported settings: source, base, read, guessed and notices
    OC_SETTINGS_IMPORT_SUMMARY = 6, // the same as text for a terminal
} oc_settings_output;

// `settings` may be NULL for the three forms of the table.
OC_API oc_status oc_settings_write(oc_context *context, const oc_settings *settings, oc_settings_output output,
                                   oc_sink sink, void *user);

// ---- Models

typedef struct oc_model oc_model;

// Reads STL, OBJ, PLY, OFF, 3MF or a pot's text, told apart by content, then welds and repairs the mesh.
OC_API oc_status oc_model_open(oc_context *context, const char *path, oc_model **model);
OC_API oc_status oc_model_read(oc_context *context, const void *bytes, size_t size, oc_model **model);
// Copies x, y, z for each vertex, and three vertex indices for each triangle.
OC_API oc_status oc_model_from_arrays(oc_context *context, const double *vertices, size_t vertex_count,
                                      const uint32_t *triangles, size_t triangle_count, oc_model **model);
OC_API void oc_model_free(oc_model *model);

typedef enum {
    OC_MODEL_JSON = 0,    // format, triangles, size, parts, rims and repairs
    OC_MODEL_SUMMARY = 1, // the same as text for a terminal
    OC_MODEL_STL = 2,     // the repaired mesh
} oc_model_output;

OC_API oc_status oc_model_write(oc_context *context, const oc_model *model, oc_model_output output, oc_sink sink,
                                void *user);

// ---- Plans

typedef struct oc_plan oc_plan;

// Plans a print and replays it. The plan does not refer to the model or the settings afterwards.
OC_API oc_status oc_slice(oc_context *context, const oc_model *model, const oc_settings *settings, oc_plan **plan);
// Plans a test print for setting up a printer. `test` is "flow", "slope" or "overhang"; or one that is meant to
// fall: "wall", "slow-wall", "cone" or "slow-cone".
OC_API oc_status oc_calibrate(oc_context *context, const char *test, const oc_settings *settings, oc_plan **plan);
// Sets the material's stiffness, strength and their gains from the heights at which those fell, given as in
// "wall=62 slow-wall=70 cone=85 slow-cone=95". Any may be left out. `sink` may be NULL, or gets a few lines of text.
OC_API oc_status oc_fit_clay(oc_context *context, oc_settings *settings, const char *falls, oc_sink sink, void *user);
OC_API void oc_plan_free(oc_plan *plan);

typedef enum {
    OC_PLAN_GCODE = 0,
    OC_PLAN_REPORT = 1,        // JSON
    OC_PLAN_SUMMARY = 2,       // a few lines for a terminal
    OC_PLAN_PREVIEW = 3,       // PNG
    OC_PLAN_POLYLINES = 4,     // OBJ, one polyline for each path
    OC_PLAN_SUPPORT_GCODE = 5, // these two need the setting `supports`
    OC_PLAN_SUPPORT_STL = 6,
    OC_PLAN_GCODE_3MF = 7, // the G-code packed as .gcode.3mf, for printers with the setting `gcode_3mf`
    OC_PLAN_SUPPORT_GCODE_3MF = 8,
} oc_plan_output;

OC_API oc_status oc_plan_write(oc_context *context, const oc_plan *plan, oc_plan_output output, oc_sink sink,
                               void *user);
// Gives a number of the report by its key, such as "paths" or "minutes".
OC_API oc_status oc_plan_figure(oc_context *context, const oc_plan *plan, const char *key, double *value);

// What a move is for.
typedef enum {
    OC_ROLE_TRAVEL = 0,
    OC_ROLE_WALL = 1,
    OC_ROLE_LINK = 2, // joins two contours or segments, or runs along one a second time
    OC_ROLE_FILL = 3, // covers a low slope or a lid
    OC_ROLE_BASE = 4,
    OC_ROLE_SKIRT = 5, // priming loops, lead-in, brim and outlines: no part of the model
    OC_ROLE_SUPPORT = 6,
} oc_role;

typedef enum { OC_TOOLPATH_SHELL = 0, OC_TOOLPATH_SUPPORTS = 1 } oc_toolpath;

// Entry i of each array describes the move that ends at point i. The first move is a travel.
typedef enum {
    OC_ARRAY_X = 0, // the nozzle's tip, on the bed
    OC_ARRAY_Y = 1,
    OC_ARRAY_Z = 2,
    OC_ARRAY_WIDTH = 3,     // 0 on travels
    OC_ARRAY_THICKNESS = 4, // the bead hangs this far below the tip
    OC_ARRAY_ROLE = 5,      // an oc_role
    OC_ARRAY_PATH = 6,      // from 0; a travel has the number of the path that it leads to
    OC_ARRAY_LAYER = 7,
    OC_ARRAY_SECONDS = 8,  // since the start
    OC_ARRAY_OVERHANG = 9, // share of the bead's width with nothing beneath, 0 to 1
    // These four are 0 without a prediction of collapse.
    OC_ARRAY_MARGIN = 10, // the least margin that the bead meets, up to 100; below 1 it gives way
    OC_ARRAY_FALL_X = 11, // how the tip moves in the fall, or in the weakest stage; the longest movement is 1
    OC_ARRAY_FALL_Y = 12,
    OC_ARRAY_FALL_Z = 13,
} oc_array;

OC_API size_t oc_plan_move_count(const oc_plan *plan, oc_toolpath toolpath);
// Fills `values`, which has room for oc_plan_move_count numbers.
OC_API oc_status oc_plan_array(oc_context *context, const oc_plan *plan, oc_toolpath toolpath, oc_array array,
                               float *values);

// ---- Pictures, to wrap around the wall

typedef struct oc_picture oc_picture;

// Reads PNG or JPEG. One of more than 64 million pixels is refused from its header.
OC_API oc_status oc_picture_read(oc_context *context, const void *bytes, size_t size, oc_picture **picture);
OC_API void oc_picture_free(oc_picture *picture);

// Writes the largest closed outline of an SVG drawing as the value of a pot file's `outline`.
OC_API oc_status oc_svg_outline(oc_context *context, const void *bytes, size_t size, oc_sink sink, void *user);

// ---- Scenes: several models on the bed, and project files

typedef struct oc_scene oc_scene;

OC_API oc_status oc_scene_new(oc_context *context, oc_scene **scene);
OC_API void oc_scene_free(oc_scene *scene);
// Adds a model, whose index is the count before. The scene borrows the model, and the bytes that it was read from.
// Only a project needs those: they may be NULL. Add a model again for a copy.
OC_API oc_status oc_scene_add(oc_context *context, oc_scene *scene, const oc_model *model, const char *name,
                              const void *bytes, size_t size);
// Gives one model its own scale, height, up, rotate_x, rotate_y, rotate_z, place, copies or plate.
OC_API oc_status oc_scene_set(oc_context *context, oc_scene *scene, int index, const char *name, const char *value);
// Borrows the picture for the textures `picture` and `lithophane`. NULL removes it.
OC_API oc_status oc_scene_set_picture(oc_context *context, oc_scene *scene, const oc_picture *picture,
                                      const char *name);
// Like oc_slice. Models without a `place` are arranged so that each can be finished before the next, if they fit so.
OC_API oc_status oc_slice_scene(oc_context *context, const oc_scene *scene, const oc_settings *settings,
                                oc_plan **plan);

typedef enum {
    OC_SCENE_JSON = 0,    // each model's name and own settings, and the picture's name; `settings` may be NULL
    OC_SCENE_LAYOUT = 1,  // JSON: the report's `models`, without slicing, even if they do not fit
    OC_SCENE_PROJECT = 2, // one file with the models, the picture and every setting
} oc_scene_output;

OC_API oc_status oc_scene_write(oc_context *context, const oc_scene *scene, const oc_settings *settings,
                                oc_scene_output output, oc_sink sink, void *user);

enum { OC_SCENE_PICTURE = -1 };

// Writes the file that a model was read from, or with OC_SCENE_PICTURE the picture's.
OC_API oc_status oc_scene_write_file(oc_context *context, const oc_scene *scene, int index, oc_sink sink, void *user);

// Tells a project from any other file, by its first 64 bytes.
OC_API bool oc_is_project(const void *bytes, size_t size);
// Gives a scene that owns its models and picture, and the settings. Free both.
OC_API oc_status oc_project_read(oc_context *context, const void *bytes, size_t size, oc_scene **scene,
                                 oc_settings **settings);

// ---- Jobs: planning again after a change

typedef struct oc_job oc_job;

OC_API oc_status oc_job_new(oc_context *context, oc_job **job);
OC_API void oc_job_free(oc_job *job);
// Gives the same plan as oc_slice_scene, but starts at the first stage that is affected by what has changed since this
// job's last call. The job borrows nothing, and the plan may outlive it. One thread at a time may use a job.
OC_API oc_status oc_job_slice(oc_context *context, oc_job *job, const oc_scene *scene, const oc_settings *settings,
                              oc_plan **plan);

// ---- Checking any slicer's G-code

typedef struct oc_check oc_check;

// Replays G-code on a printer. A fault is a finding, not a failure: ask oc_check_passed.
OC_API oc_status oc_check_open(oc_context *context, const char *path, const oc_settings *settings, oc_check **check);
OC_API oc_status oc_check_read(oc_context *context, const void *bytes, size_t size, const oc_settings *settings,
                               oc_check **check);
OC_API void oc_check_free(oc_check *check);
OC_API bool oc_check_passed(const oc_check *check);
// The file's moves, as oc_plan_array gives a plan's. The first is the printer's home, and arcs are cut into chords.
OC_API size_t oc_check_move_count(const oc_check *check);
OC_API oc_status oc_check_array(oc_context *context, const oc_check *check, oc_array array, float *values);

typedef enum { OC_CHECK_JSON = 0, OC_CHECK_SUMMARY = 1 } oc_check_output;

OC_API oc_status oc_check_write(oc_context *context, const oc_check *check, oc_check_output output, oc_sink sink,
                                void *user);

// ---- Splitting a model into printable parts

typedef struct oc_parts oc_parts;

OC_API oc_status oc_split(oc_context *context, const oc_model *model, const oc_settings *settings, oc_parts **parts);
OC_API void oc_parts_free(oc_parts *parts);
OC_API int oc_parts_count(const oc_parts *parts);
// Writes one part, counted from 0, as STL: at its final size and turned for printing.
OC_API oc_status oc_parts_write_stl(oc_context *context, const oc_parts *parts, int index, oc_sink sink, void *user);

typedef enum {
    OC_PARTS_JSON = 0,    // how the parts fit together
    OC_PARTS_SUMMARY = 1, // a few lines for a terminal
    OC_PARTS_PICTURE = 2, // PNG
} oc_parts_output;

OC_API oc_status oc_parts_write(oc_context *context, const oc_parts *parts, oc_parts_output output, oc_sink sink,
                                void *user);

#ifdef __cplusplus
}
#endif

#endif
