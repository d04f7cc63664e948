#include "bench/rig/reader.h"

double rig_read_positive(const struct node *node, enum dimension dimension, double fallback)
{
    double value = node_value(node, dimension, fallback);

    if (node == NULL || value > 0)
        return value;
    node_fail(node, "%s cannot be %s; give a value above zero", node->key, node_text(node, ""));
    return fallback;
}

void rig_read_range(const struct node *node, enum dimension dimension, double *min, double *max)
{
    NODE_ALLOW(node, "min", "max");
    *min = node_value(node_require(node, "min"), dimension, *min);
    *max = node_value(node_require(node, "max"), dimension, *max);
    if (node != NULL && *min >= *max)
        node_fail(node, "min is not below max; swap them");
}
