// A 3MF file's package: a ZIP archive of XML parts. This is all that uses libzip and expat.
#pragma once

#include "base/file.h"

typedef struct Package Package;

// Opens the archive for as long as `body` runs. That may allocate only from the task's arena and its children.
oc_status package_use(const Task *task, Bytes bytes, oc_status (*body)(const Task *, Package *, void *), void *data);

int package_part_count(const Package *package);
// Returns the part's number, or -1. Letter case, a leading slash and percent escapes make no difference.
int package_find(const Package *package, const char *name);

// Unpacks as much of a part as `limit` allows.
oc_status package_read_start(const Task *task, Package *package, int part, size_t limit, Bytes *bytes);

// The start of a <metadata> element's text, less its blanks, comes as the "value" of a child of this name.
#define XML_TEXT "#text"

typedef struct {
    const char *name;        // without its namespace
    const char *parent;      // "" for the root; "?" for any name too long to matter
    const char **attributes; // name, value, name, value, NULL
    const struct XmlNamespaces *namespaces;
} XmlTag;

// Returns the value of an attribute of any namespace, or NULL.
const char *xml_attribute(const XmlTag *tag, const char *name);
// Returns the namespace that the root element gives a prefix, or NULL.
const char *xml_namespace(const XmlTag *tag, Bytes prefix);

typedef oc_status (*XmlHandler)(const Task *task, const XmlTag *tag, void *data);

// Unpacks a part piece by piece, and gives the handler each opening tag. Markup of another namespace than the root's
// is left out, with all that it encloses.
oc_status package_parse(const Task *task, Package *package, int part, XmlHandler handler, void *data);
