// Lights a drawn canvas, and lays the bed beneath it.
#pragma once

#include "output/shadow.h"
#include "printer/settings.h"

typedef struct {
    Shadow sun, sky;
    Box box;                 // around what is drawn; the bed lies at its foot
    const Settings *printer; // for the bed's edge, or NULL
} Lighting;

// Returns red, green and blue for each pixel.
uint8_t *shade_canvas(const Task *task, const Canvas *canvas, const Lighting *lighting);
