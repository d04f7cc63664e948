#include "bench/app/commands/commands.h"

int main(int argc, char **argv)
{
    return (int)command_main(&command_lcdbench, argc, argv);
}
