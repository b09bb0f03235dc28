/* The commands for other epochs and for pairs of stars, in the order of the help. */
#pragma once

#include "ui/session/command.h"
