// The checksum by which a printer tells that G-code arrived whole. It protects against nothing else.
#pragma once

#include "base/file.h"

typedef struct {
    char hex[33]; // in capitals
} Md5;

Md5 md5_of(Bytes bytes);
