#include "bench/unit/plan.h"

#include "bench/base/catalog.h"
#include "bench/base/document.h"

#include <string.h>

enum { PLAN_FORMAT = 1 };

/* A step is a suite's name, or "name: quick". */
static struct plan_step read_step(const struct node *node, const char *const *suites)
{
    static const char *const depths[] = {"full", "quick", NULL};
    struct plan_step step = {0};
    int suite = -1;

    if (node->kind == NODE_SCALAR) {
        suite = node_choice(node, suites, -1);
    } else if (node->kind == NODE_MAP && node->count == 1) {
        node_allow(node, suites);
        for (int i = 0; suites[i]; i++)
            if (node_find(node, suites[i]))
                suite = i;
        step.quick = node_choice(node->children[0], depths, 0) == 1;
    } else {
        node_fail(node, "this is not a suite; write '- memory', or '- memory: quick'");
    }
    step.suite = document_printf(node->document, "%s", suite < 0 ? "" : suites[suite]);
    return step;
}

static void read_steps(struct plan *plan, const struct node *list, const char *const *suites)
{
    if (!list)
        return;
    size_t count = node_count(list, NODE_LIST);
    struct plan_step *steps = document_alloc(plan->document, count, sizeof *steps);

    if (count == 0)
        node_fail(list, "the plan runs nothing; list at least one suite");
    for (size_t i = 0; i < count; i++) {
        steps[i] = read_step(list->children[i], suites);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(steps[earlier].suite, steps[i].suite) == 0)
                node_fail(list->children[i], "%s is also on line %ld; list each suite once",
                          steps[i].suite, list->children[earlier]->line);
    }
    plan->steps = steps;
    plan->step_count = count;
}

struct plan *plan_load(const char *name, const char *const *suites, struct error *error)
{
    static const char *const bus_choices[] = {"every", "first", NULL};
    g_autofree char *path = catalog_find(CATALOG_PLAN, name, error);
    struct document *document = path ? document_load(path, "plan", PLAN_FORMAT, error) : NULL;

    if (!document)
        return NULL;
    const struct node *root = document_root(document);
    struct plan *plan = document_alloc(document, 1, sizeof *plan);
    g_autofree char *stem = catalog_name_of(path);

    NODE_ALLOW(root, "format", "title", "buses", "stop_on_failure", "suites");
    plan->document = document;
    plan->name = document_printf(document, "%s", stem);
    plan->path = document_path(document);
    plan->hash = document_hash(document);
    plan->title = node_text(node_find(root, "title"), plan->name);
    plan->every_bus = node_choice(node_find(root, "buses"), bus_choices, 0) == 0;
    plan->stop_on_failure = node_flag(node_find(root, "stop_on_failure"), false);
    read_steps(plan, node_require(root, "suites"), suites);
    if (!error_is_set(error))
        return plan;
    plan_free(plan);
    return NULL;
}

void plan_free(struct plan *plan)
{
    if (plan)
        document_free(plan->document);
}
