#include "base/closest.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 40 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (strncasecmp(a + i - 1, b + j - 1, 1) != 0));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void closest_offer(struct closest *closest, const char *candidate)
{
    size_t typed = strlen(closest->typed), length = strlen(candidate);
    if (typed > LONGEST_WORD || length > LONGEST_WORD)
        return;
    int distance = typed >= 3 && strncasecmp(closest->typed, candidate, typed) == 0
                       ? 1
                       : edit_distance(closest->typed, (int)typed, candidate, (int)length);
    if (distance <= (typed > 4 ? 2 : 1) && (!closest->best || distance < closest->distance)) {
        closest->best = candidate;
        closest->distance = distance;
    }
}
