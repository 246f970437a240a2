// A project: a scene, its picture and every setting, in one file. docs/design.md gives the format.
#pragma once

#include "beads/picture.h"
#include "place/scene.h"

// Raised only when a project of the new kind would be misread by an older release.
enum { PROJECT_FORMAT = 1 };

typedef struct {
    Scene scene;
    const Picture *picture; // or NULL
    const char *picture_name;
    Bytes picture_file;
} Project;

bool is_project(Bytes bytes);

// All that the project and the settings refer to goes into the task's arena.
oc_status project_read(const Task *task, Bytes bytes, Project *project, Settings *settings);
oc_status project_write(const Task *task, const Project *project, const Settings *settings, Writer *writer);

// Writes each model's name and own settings, and the picture's name, as JSON.
oc_status project_describe(const Task *task, const Project *project, Writer *writer);
