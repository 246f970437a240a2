// The settings table, and the settings' values, for people and programs to read.
#pragma once

#include "base/writer.h"
#include "printer/settings.h"

// A JSON object of every value, by name. Numbers and flags have their JSON types; choices and texts are strings.
oc_status describe_values(const Task *task, const Settings *settings, Writer *writer);

// A JSON object whose array `settings` describes each one: name, group, label, type, unit, default, help, job
// (whether it stays out of profiles) and scope. Types "number" and "whole" add min and max, "choice" adds choices,
// "text" adds multiline, and "flag" adds nothing.
oc_status describe_table(const Task *task, Writer *writer);

void describe_for_terminal(Arena *scratch, Writer *writer);
// The text of docs/settings.md.
void describe_as_markdown(Arena *scratch, Writer *writer);
