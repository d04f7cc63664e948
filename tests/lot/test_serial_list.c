#include "bench/lot/serial_list.h"
#include "tests/support/harness.h"

static const struct {
    const char *text, *column;
} same_three[] = {
    {"007\n008\nA-9\n", NULL},
    {"\xEF\xBB\xBFSerial\r\n007\r\n\r\n008\r\nA-9", NULL},
    {"Delivery 4711 from Acme\n\nUnit\n007\n008\nA-9\n", NULL},
    {"Serial numbers;;\n;;\nPos;S/N;Weight, g\n1;007;1,5\n2;008;1,5\n;;\n3;A-9;1,5\nTotal;3;4,5\n",
     NULL},
    {"sep=;\nNum\xE9ro de s\xE9rie;Note\n=\"007\";\"a;\nb\"\n'008;\n\"A-9\";\"\"\"\"\n", NULL},
    {"Note\tSerial No.\nx\t 007\xC2\xA0\ny\t008\nNote\tSerial No.\nz\tA-9\n", NULL},
    {",007,\n,008,\n,A-9,\n", NULL},
    {"Box,Code\n1,007\n1,008\n2,A-9\n", "code"},
    {"Box,Code\n1,007\n1,008\n2,A-9\n", "2"},
};

START_TEST(spreadsheets_read_alike)
{
    struct error error = {0};
    g_auto(GStrv) serials = serial_list_read(scratch_file("list.csv", same_three[_i].text),
                                             same_three[_i].column, &error);

    ck_assert_str_eq(error.message, "");
    g_autofree char *joined = g_strjoinv(" ", serials);
    ck_assert_str_eq(joined, "007 008 A-9");
}
END_TEST

static const struct {
    const char *name, *text, *message;
} refused[] = {
    {"a.csv", "", "holds no serials"},
    {"a.csv", "Serial\n", "holds no serials"},
    {"a.csv", "Serial\nA1\n\na1\n", "a.csv:4: a1 is also on line 2"},
    {"a.csv", "Serial\n1.23457E+11\n2\n", "rounded"},
    {"a.csv", "Serial\n1,23457E+11\n2\n",
     "a.csv:2: the spreadsheet has rounded a serial to 1,23457E+11"},
    {"a.csv", "Box,Serial\n1,007,x\n", "a.csv:2: this row has more cells"},
    {"a.csv", "Box,Code\n1,007\n1,008\n", "--column"},
    {"a.csv", "Serial,SN\n1,007\n", "both"},
    {"a.csv", "Box,Serial\n1,007\n2,\n", "a.csv:3: the serial is blank"},
    {"a.csv", "Serial\n\"007\n008\n", "a.csv:2: a quote is never closed"},
    {"a.csv", "Serial\n0\x1B[2J\n", "control character"},
    {"a.csv", "Serial\n\xC4\xF3-1\n", "save it as CSV UTF-8"},
    {"a.xlsx", "PK", "save the sheet as CSV"},
    {"a.csv", "PK\3\4 and no more", "is not a whole .xlsx workbook"},
    {"a.csv", "\xD0\xCF\x11\xE0", "has a password"},

    /* What a spreadsheet does to numbers. */
    {"a.csv", "1,23457E+11\n1,23458E+11\n", "rounded"},
    {"a.csv", "From,To,Qty\n0471001,0471009,9\n4.71E+05,4.71E+05,9\n",
     "a.csv:3: the spreadsheet has rounded"},
    {"a.csv", "Serial\n0471001\n471002\n0471003\n",
     "a.csv:3: the spreadsheet has stripped the leading zeros of 471002"},
    {"a.csv", "Serial\n471001\n471002\n0471003\n", "a.csv:2: the spreadsheet has stripped"},
    {"a.csv", "From,To\n471001,0471009\n", "stripped the leading zeros of 471001"},
    {"a.csv", "Serial\n\"4,471,001\"\n\"4,471,002\"\n", "as the number 4,471,001"},
    {"a.csv", "Serial;Box\n471001,00;1\n471002,00;1\n", "as the number 471001,00"},
    {"a.csv", "Serial\nK4701\n#REF!\nK4703\n", "a.csv:3: #REF! is a formula that has no value"},

    /* Fewer serials than units. */
    {"a.csv", "Serial,Qty\nK4701,50\nK4751,50\nK4801,50\n",
     "a.csv:2: \"Qty\" says 50, but the serials for it make 3"},
    {"a.csv", "Serial,数量\nK4701-K4750,50\nK4751-K4800,48\n", "a.csv:3: \"数量\" says 48"},
    {"a.csv", "Serial,Qty\nK4701-K4725,50\nK4726-K4750,50\n", "a.csv:2: \"Qty\" says 50"},
    {"a.csv", "Serial,Qty\nK4701,1\nK4702,0\n", "a.csv:3: \"Qty\" says 0"},
    {"a.csv", "Serial,Qty\nK4701,\nK4702,\nK4703,\nRazem,150\n",
     "a.csv:5: this row gives a quantity of 150"},
    {"a.csv", "Box,Serial,Qty\n1,K4701~K4750,50\n2,,50\n3,K4801~K4850,50\n",
     "a.csv:3: the serial is blank"},
    {"a.csv", "Box,Serial,Qty\n1,K4701~K4750,50\n2,to follow,50\n",
     "a.csv:3: this row is like a unit's"},
    {"a.csv", "Serial,Qty\nK4701,1\nunreadable,1\nK4703,1\n", "a.csv:3: this row is like a unit's"},
    {"a.csv", "Serial\nK4701\nK4702\nalso sent: K4790\n", "a.csv:4: K4790 looks like a serial"},
    {"a.csv", "Part,Serial\nLCD,K4701\nLCD, blue,K4702\nLCD,K4703\n", "a.csv:3: "},

    /* Ranges that cannot be counted, or may be none. */
    {"a.csv", "Serial\nK4750~K4701\n", "no counting up from K4750 to K4701"},
    {"a.csv", "Serial\n7700A0-7700FF\n770100-77015F\n", "no counting up"},
    {"a.csv", "Serial\nK4701-K4750\nK4750-K4800\n", "a.csv:3: K4750 is also on line 2"},
    {"a.csv", "Serial\n000000001~900000000\n", "is 900000000 units"},
    {"a.csv", "Serial\n001-050\n101-150\n201-250\n", "may or may not be the range from 201 to 250"},
    {"a.csv", "Serial\nK4701-50\nK4801-50\nK4901-50\n", "may or may not"},
    {"a.csv", "Serial from,To\n0471001,050\n0471061,100\n", "no column has their ends"},
    {"a.csv", "Serial\n0471001 0471050\n0471051 0471100\n", "may or may not"},
    {"a.csv", "Serial,Darab\nK4701,50\nK4751,50\nK4801,50\n", "the first serial of a carton"},
    {"a.csv", "Serial\nK4701 x50\nK4751 x50\n", "the first serial of a carton"},
    {"a.csv", "Serial\nK4701 und K4709\n", "may or may not"},
    {"a.csv", "Serial\n0471001-0471050 (50 pcs)\n0471051-0471100 (50 pcs)\n",
     "more than one serial"},
    {"a.csv", "Serial,\nK4701,K4750\nK4801,K4850\n", "may be the ends of ranges"},

    {"a.csv", "S/N,Item,Label\n1,LCM 1602,K4701\n2,LCM 1602,K4702\n", "both \"S/N\" and \"Label\""},
};

START_TEST(doubtful_lists_are_refused_with_their_cause)
{
    struct error error = {0};

    ck_assert_ptr_null(
        serial_list_read(scratch_file(refused[_i].name, refused[_i].text), NULL, &error));
    assert_contains(error.message, refused[_i].message);
}
END_TEST

/* Each is K4701 to K4706. */
static const char *const six_units[] = {
    "Serial\nK4701-K4706\n",
    "K4701 – K4703\nK4704 – K4706\n",
    "Serial\nK4701~06\n",
    "Serial\nK4701/03\nK4704/06\n",
    "Serial\nK4701 hasta 03\nK4704 hasta 06\n",
    "Serial\nK4701-03\nK4704-06\n",
    "Serial\nK4701 to K4705\nK4706\n",
    "Serial\nK4701\nK4702-K4704\nK4705\nK4706\n",
    "Serial;Darab\nK4701 tól K4706;6\n",
    "箱号,序列号,数量\n1,K4701至K4703,3\n,小计,3\n2,K4704～K4706,3\n,小计,3\n,合计,6\n",
    "Serial,Qty\n\"K4701-K4703, K4704\",4 pcs\n\"K4705\nK4706\",2 pcs\nNet weight,12 kg\n",
    "Serial,Qty\nK4701 K4702 K4703,3\nK4704、K4705、K4706,3\n",
    "Box,Serial from,Serial to\n1,K4701,K4705\n2,K4706,\n",
    "Serial to,Box,Serial from\nK4703,1,K4701\nK4706,2,K4704\n",
    "Box,From,,To\n1,K4701,~,K4702\n2,K4703,~,K4706\n",
    "Laatikko;Alku;Loppu;Määrä\n1;K4701;K4703;3\n2;K4704;K4706;3\nYhteensä;;;6\n",
    "Box,Serial No.,,Qty\n,From,To,\n1,K4701,K4703,3\n2,K4704,K4706,3\n",
    "Start,End,Qty,,Start,End,Qty\nK4701,K4703,3,,K4704,K4706,3\n",

    ("No.,Serial,Qty,,No.,Serial,Qty\n1,K4701,1,,5,K4705,1\n2,K4702,1,,6,K4706,1\n3,K4703,1,,,"
     "Summa,"
     "2\n4,K4704,1,,,,\n,Summa,4,,,,\n"),
    "No.,S/N,No.,S/N\n1,K4701,4,K4704\n2,K4702,5,K4705\n3,K4703,6,K4706\n",
    "Box,Serial,,,,Qty\n1,K4701,K4702,K4703,K4704,4\n2,K4705,K4706,,,2\n",
    "S/N,Serial No.\n1,K4701\n2,K4702\n3,K4703\n4,K4704\n5,K4705\n6,K4706\n",
    "Item,序列号 Serial No.,Q'ty (pcs)\nLCM,K4701~K4706,6\n",

    ("Serial\nK4701\nK4702\nK4703\nPage 1 of 2\nSeite 10 von 12\n1 of "
     "2\n1/2\nSerial\nK4704\nK4705\nK4706\n- 2 -\n6\n"),
    ("Packing list "
     "77\n2026-03-01\nK4701\nK4702\nK4703\n第1页\nK4704\nK4705\nK4706\nИтого:6\n合计6\n____\n"),
    ("Serial\nK4701\nK4702\nK4703\nK4704\nK4705\nK4706\nK4703 replaces a broken one\nGeprüft, "
     "01.03.2026\n"),
    ("Box;Serial;Menge\n1;K4701;1,000\n1;K4702;1,000\n1;Zwischensumme;2,000\n2;K4703~K4706;4,"
     "000\n2;"
     "Zwischensumme;4,000\n"),
    ("Pos,Part,Serial\n1,P1,K4701\n2,P1,K4702\n3,P1,K4703\n4,P1,K4704\n5,P1,K4705\n6,P1,K4706\n,,"
     "QC-"
     "07\nSigned:,,op-17\n"),
    "Box,Serial,Qty\n1,K4701,3\n,K4702,\n,K4703,\n,K4704,\n2,K4705,3\n,K4706,\n",
    "Box,Serial,Qty\n1,K4701,3\n1,K4702,3\n1,K4703,3\n2,K4704,3\n2,K4705,3\n2,K4706,3\n",
    "Part,Serial,Qty\nP1,,6\n,K4701,\n,K4702,\n,K4703,\n,K4704,\n,K4705,\n,K4706,\n",
};

static char *read_joined(const char *text, const char *column, char **account)
{
    struct error error = {0};
    g_auto(GStrv) serials =
        serial_list_read_with_account(scratch_file("list.csv", text), column, account, &error);

    ck_assert_str_eq(error.message, "");
    return g_strjoinv(" ", serials);
}

START_TEST(suppliers_layouts_read_alike)
{
    g_autofree char *account = NULL;
    g_autofree char *serials = read_joined(six_units[_i], NULL, &account);

    ck_assert_str_eq(serials, "K4701 K4702 K4703 K4704 K4705 K4706");
}
END_TEST

static const struct {
    const char *text, *column, *serials, *account;
} read_as[] = {
    {"Serial\n0098-0101\n0102-0103\n", NULL, "0098 0099 0100 0101 0102 0103",
     "with 2 ranges; no column"},
    {"Serial,Qty\nA9-A11,3\n", NULL, "A9 A10 A11", "\"Qty\" agrees"},
    {"Serial\nLC-26-09X-LC-26-11X\n", NULL, "LC-26-09X LC-26-10X LC-26-11X", "Read 3 serials"},
    {"Box,First,Final,Qty\n1,0701,0703,3\n", "First", "0701 0702 0703", "1 range"},
    {"Box,First,Final,Qty\n1,0701,0703,3\n", "3", "0701 0702 0703", "1 range"},
    {"K4701,K4709\nK4712,K4719\n", "1,2", "K4701 K4709 K4712 K4719", "in 2 blocks"},
    {"S/N,Label\n1,K4701\n2,K4702\n", "S/N", "1 2", ""},

    /* Serials that only look like ranges, totals or remarks. */
    {"2026-3001\n2026-3002\n2026-3003\n", NULL, "2026-3001 2026-3002 2026-3003", ""},
    {"1001-2001\n1002-2002\n", NULL, "1001-2001 1002-2002", ""},
    {"Serial,Qty\n0701-0750,1\n", NULL, "0701-0750", "agrees"},
    {"Serial\nK4701\nK4702-3\nK4703\n", NULL, "K4701 K4702-3 K4703",
     "unlike the other serials:\n  line 3: K4702-3\n"},
    {"Serial\n0\n1\n2\n3\n", NULL, "0 1 2 3", ""},
    {"Box,Serial\n1,0\n1,1\nTotal,2\n", NULL, "0 1", "line 4"},
    {"Box,Serial\n1,26-01\nTotal,1\n", NULL, "26-01", "line 3"},
    {"Delivery 4711 from Acme\nunit-1\n", NULL, "unit-1", "line 1"},
    {"Serial\nfrom 0471001 to 0471002\n", NULL, "0471001 0471002", "1 range"},
    {"Serial\n8-99\n100-101\n102-103\n104-105\n", NULL, NULL, "Read 98 serials"},
    {"0401/26\n0501/26\n", NULL, "0401/26 0501/26", ""},
    {"Serial\n5\n17\n2\n", NULL, "5 17 2", "may have stripped leading zeros"},
    {"Serial\n3FA901\nDECADE\n77C0B2\nSigned\n", NULL, "3FA901 DECADE 77C0B2", "line 5: Signed"},
    {"Serial\nABC\nDEF\nTotal 2\n", NULL, "ABC DEF", "line 4: Total 2"},
    {"Serial\nK 4701\nK 4702\nPage 1 of 1\n", NULL, "K 4701 K 4702", "Page 1 of 1"},
    {"Serial\nK01\nK02\nK03\nLCD 0801\nLCD 0802\n", NULL, "K01 K02 K03 LCD 0801 LCD 0802",
     "unlike"},
    {"Pos;Serial\n1;5\n2;6\n3;7\nToplam;3\n", NULL, "5 6 7", "line 5: Toplam | 3"},
    {"Serial\nK4701\n# K4702 went back\nK4703\n", NULL, "K4701 K4703", "line 3: # K4702"},
    {"Serial\n4.471.001\n4.471.002\n", NULL, "4.471.001 4.471.002", "grouped its digits"},
    {"Serial,Replaces\nK4711,K4701\nK4712,K4702\n", NULL, "K4711 K4712", "Not read: \"Replaces\""},
    {"Serial,Order qty\nK4701,500\n", NULL, "K4701", ""},
};

START_TEST(a_cell_is_judged_by_its_company_and_the_account_says_how)
{
    g_autofree char *account = NULL;
    g_autofree char *serials = read_joined(read_as[_i].text, read_as[_i].column, &account);

    if (read_as[_i].serials)
        ck_assert_str_eq(serials, read_as[_i].serials);
    assert_contains(account, read_as[_i].account);
}
END_TEST

#define ONE_OF(random, ...)                                                                        \
    ((const char *[]){                                                                             \
        __VA_ARGS__})[g_rand_int_range(random, 0, G_N_ELEMENTS(((const char *[]){__VA_ARGS__})))]

/* Cartons of random sizes and gaps, in a random style. `spelt` gets every serial. */
static char *random_list(GRand *random, bool quantities, GString *spelt)
{
    const char *prefix = ONE_OF(random, "0", "K", "LC-26-", "26W", "AB 7");
    const char *mark = ONE_OF(random, "", "-", " - ", "~", "–", " to ", " hasta ", "/", ";");
    const char *sum =
        ONE_OF(random, "", "Subtotal", "小计", "Mezisoučet 1", "第1箱小计", "TTL:", "Ara toplam");
    GString *text = g_string_new(*mark == ';' ? "Box;Serial;" : "Box;Serial");
    int next = g_rand_int_range(random, 10000, 90000);

    g_string_append(text, quantities ? ";Qty\n" : "\n");
    for (int box = 1, boxes = g_rand_int_range(random, 1, 5); box <= boxes; box++) {
        int size = g_rand_int_range(random, 3, 60);

        for (int i = 0; i < size; i++) {
            g_string_append_printf(spelt, "%s%s%d", spelt->len ? " " : "", prefix, next + i);
            if (!*mark)
                g_string_append_printf(text, "%d;%s%d%s\n", box, prefix, next + i,
                                       quantities ? ";1" : "");
        }
        if (*mark)
            g_string_append_printf(text, quantities ? "%d;%s%d%s%s%d;%d\n" : "%d;%s%d%s%s%d\n", box,
                                   prefix, next, mark, prefix, next + size - 1, size);
        if (*sum)
            g_string_append_printf(text, ";%s%s;%d\n", sum, *mark == ';' ? ";" : "", size);
        next += size + g_rand_boolean(random) * g_rand_int_range(random, 0, 200);
    }
    g_string_append(text, ONE_OF(random, "", "Checked by: ____\n", ";Page 1/1\n", ";第1页共2页\n",
                                 ";Page 1 of 2\n", ";01.03.2026\n"));
    return g_string_free(text, FALSE);
}

START_TEST(a_list_is_read_whole_or_refused_and_quantities_settle_every_doubt)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(12);

    for (int i = 0; i < 400; i++) {
        bool quantities = i % 2;
        struct error error = {0};
        g_autoptr(GString) expected = g_string_new(NULL);
        g_autofree char *text = random_list(random, quantities, expected);
        g_autofree char *name = g_strdup_printf("%d.csv", i);
        g_auto(GStrv) serials = serial_list_read(scratch_file(name, text), NULL, &error);
        g_autofree char *joined = serials ? g_strjoinv(" ", serials) : NULL;

        ck_assert_msg(serials ? strcmp(joined, expected->str) == 0 : !quantities, "%s in %.900s",
                      error.message, text);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, spreadsheets_read_alike, 0, G_N_ELEMENTS(same_three));
    tcase_add_loop_test(tests, suppliers_layouts_read_alike, 0, G_N_ELEMENTS(six_units));
    tcase_add_loop_test(tests, a_cell_is_judged_by_its_company_and_the_account_says_how, 0,
                        G_N_ELEMENTS(read_as));
    tcase_add_test(tests, a_list_is_read_whole_or_refused_and_quantities_settle_every_doubt);
    tcase_add_loop_test(tests, doubtful_lists_are_refused_with_their_cause, 0,
                        G_N_ELEMENTS(refused));
}
