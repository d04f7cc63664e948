#include "bench/lot/list/headings.h"

#include <glib.h>

static bool matches(const char *pattern, const char *cell)
{
    return *cell && g_regex_match_simple(pattern, cell, G_REGEX_CASELESS, 0);
}

bool heading_is_serial(const char *cell)
{
    return matches(
        "^((unit|module|lcd|display)\\W*)?(s\\W?n|ser(ial)?s?[\\W_]*(n[or]s?|num(ber)?s?|id)?|"
        "serien\\W?(nr|nummern?)|n\\w*\\W* (de |di )?s[eé]rie|序列号|シリアル番号)\\W*$",
        cell);
}

bool heading_mentions_serial(const char *cell)
{
    return matches("s[eé]ri[aeëj]|seryjn|(?<![a-z])s/"
                   "?n(?![a-z])|серийн|序列[号號]|流水[号號]|シリアル|製造番号|"
                   "일련\\s?번호|시리얼|bar\\s?code|条码|條碼",
                   cell);
}

#define QUANTITY                                                                                    \
    "(q['’]?ty|qt[eéà]|quantit(y|é|e|à|a)|quantidade|cantidad|pcs|pieces|units|menge|anzahl|" \
    "st(ü|ue)ck(zahl)?|stk|aantal|antal|ilość|adet|кол-во|количество|数量|數量|個数|수량)"

/* Not "Order qty" or "Qty per carton", which need not be what the row lists. */
bool heading_is_quantity(const char *cell)
{
    return matches("^((ship(ped)?|delivered|packed|liefer)\\W*)?" QUANTITY "(\\W*(" QUANTITY
                   "|shipped|delivered|packed|ea|pc|个|片))*\\W*$",
                   cell);
}

bool heading_is_start(const char *cell)
{
    return matches("(?<![a-z])(from|start(ing)?|first|begin(ning)?|von|début|desde)(?![a-z])|起|"
                   "开始|開始|시작",
                   cell);
}
