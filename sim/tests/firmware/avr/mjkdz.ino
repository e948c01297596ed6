// The backpack example on the other wiring.
#define MJKDZ
#include "../../../examples/firmware/backpack.ino"
