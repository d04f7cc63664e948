/* A campaign's results as Markdown tables. */
#ifndef LCDBENCH_CAMPAIGN_FIGURES_H
#define LCDBENCH_CAMPAIGN_FIGURES_H

#include "tools/campaign/trial.h"

/* Each unit is `plans` trials in a row, the most thorough plan first. Free with g_free. */
char *figures_text(const struct trial *trials, size_t count, size_t plans);

/* NULL, or which runs were inconclusive too often. Free with g_free. */
char *figures_too_many_inconclusive(const struct trial *trials, size_t count);

/* Replaces what stands between the page's two markers. */
bool figures_publish(const char *path, const char *text, struct error *error);

#endif
