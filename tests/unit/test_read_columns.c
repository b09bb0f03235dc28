/* Matching columns, converting units and settling ids. All stars are made up. */
#include "reading.h"

#define VIZIER_NAMES "RA_ICRS,DE_ICRS,Plx,e_Plx,pmRA,e_pmRA,pmDE,e_pmDE"
#define WITHOUT_POSITION "parallax,parallax_error,pmra,pmra_error,pmdec,pmdec_error"

static void assert_chooses_usual(const char *text)
{
    struct reading reading = read_text(text);
    assert_read(reading, 1, "passed over: ");
    assert_usual_values(&reading.sources[0]);
}

TEST(the_surer_name_wins)
{
    assert_chooses_usual("ra_1,pmra_x,Plx," NAMES "\n1,1,1," VALUES "\n");
    assert_chooses_usual("RAJ2000,_DEJ2000,RAJ2000_x," VIZIER_NAMES "\n1,1,1," VALUES "\n");
    /* ra_2 comes from the same other table as ra_error_2. */
    assert_chooses_usual("ra_2,dec_2,ra_error_2,ra_error,RAJ2000,DEJ2000," WITHOUT_POSITION
                         "\n1,1,1,1," VALUES "\n");
    assert_read(read_text("RAJ2000,DEJ2000," WITHOUT_POSITION "\n" VALUES "\n"), 1,
                "assumed RAJ2000 and DEJ2000 to be at Gaia's epoch");
}

TEST(names_are_matched_loosely_and_reported)
{
    struct reading reading = read_text("RA,Dec,Parallax_1,Parallax Error,PMRA,e_pmra,pmDE,e_pmDE,"
                                       "dr2_radial_velocity\n" VALUES ",33\n");
    assert_read(reading, 1, "matched: parallax=Parallax_1, parallax_error=Parallax Error, ");
    assert_usual_values(&reading.sources[0]);
    assert_near(reading.sources[0].value[INPUT_RV], 33, 0);
    assert_true(isnan(read_text("gmag," VIZIER_NAMES "\n9," VALUES "\n").sources[0].g_mag));
    assert_near(
        read_text("gmag,ra,dec,plx,e_plx,pmra,e_pmra,pmde,e_pmde\n9," VALUES "\n").sources[0].g_mag,
        9, 0);
}

TEST(doubt_is_refused_with_the_option_that_settles_it)
{
    static const char text[] =
        "pmRA,pmRA_1,RA_ICRS,DE_ICRS,Plx,e_Plx,pmRA_x,e_pmRA,pmDE,e_pmDE\n1,2," VALUES "\n";
    assert_refused(read_text(text), "pmra: pmRA, pmRA_1 or pmRA_x\n");
    assert_refused(read_text(text), " --column pmra=pmRA_x");
    struct reading reading = read_with(text, OPTIONS(LIST("pmra=pmRA_x"), .column_count = 1));
    assert_usual_values(&reading.sources[0]);
    assert_refused(read_text("ra," VIZIER_NAMES "\n1," VALUES "\n"), "--column ra=RA_ICRS");
    assert_refused(read_text("ra,RAJ2000_x,pmDE_x," VIZIER_NAMES "\n1,1,1," VALUES "\n"),
                   "pmdec: pmDE_x or pmDE");
    assert_refused(read_text("RV,RVDR2," VIZIER_NAMES "\n1,2," VALUES "\n"), "RV or RVDR2");
    assert_refused(read_text("ra," NAMES "\n1," VALUES "\n"), "--column ra=@2");
    reading = read_with("ra,ruwe,ruwe," NAMES "\n1,1,1," VALUES "\n",
                        OPTIONS(LIST("ra=@4", "ruwe="), .column_count = 2));
    assert_usual_values(&reading.sources[0]);
    assert_true(isnan(reading.sources[0].ruwe));
}

TEST(an_error_goes_with_its_value)
{
    struct reading reading = read_text("radial_velocity,RV,e_RV," NAMES "\n30,40,4," VALUES "\n");
    assert_read(reading, 1, "passed over: RV, e_RV");
    assert_true(isnan(reading.sources[0].error[INPUT_RV]));
    reading = read_text("ra,dec,parallax,parallax_error,pmra,pmra_error_2,pmdec,pmdec_error,"
                        "pmra_2\n" VALUES ",1\n");
    assert_read(reading, 1, "passed over: pmra_2, pmra_error_2");
    assert_true(isnan(reading.sources[0].error[INPUT_PMRA]));
    reading =
        read_with("radial_velocity,radial_velocity_error,RV,e_RV," NAMES "\n30,3,40,4," VALUES "\n",
                  OPTIONS(LIST("radial_velocity=RV"), .column_count = 1));
    assert_near(reading.sources[0].error[INPUT_RV], 4, 0);
    reading = read_text("radial_velocity,e_RV," NAMES "\n30,3," VALUES "\n");
    assert_near(reading.sources[0].error[INPUT_RV], 3, 0);
}

TEST(wrong_options_are_refused)
{
    static const char text[] = NAMES "\n" VALUES "\n";
    assert_refused(read_with(text, OPTIONS(LIST("pmra"), .column_count = 1)), "write OURS=THEIRS");
    assert_refused(read_with(text, OPTIONS(LIST("mu=pmra"), .column_count = 1)), "'mu' is not");
    assert_refused(read_with(text, OPTIONS(LIST("ra=ra", "RA=dec"), .column_count = 2)), "twice");
    assert_refused(read_with(text, OPTIONS(LIST("ra=@9"), .column_count = 1)), "no column @9");
    assert_refused(read_with(text, OPTIONS(.keep = LIST("teff"), .keep_count = 1)),
                   "--keep: there is no column teff; the file has ra, dec,");
}

TEST(missing_errors_are_refused_with_a_query)
{
    struct reading reading = read_text("source_id,ra,dec,parallax,pmra,pmdec\n1,1,1,1,1,1\n");
    assert_refused(reading, "missing: parallax_error.");
    assert_refused(reading, "SELECT source_id, designation, ra, ra_error,");
    assert_refused(reading, "duplicated_source\n  FROM gaiadr3.gaia_source");
}

TEST(declared_units_are_converted_or_refused)
{
    struct reading reading =
        read_text(NAMES ",RV [m/s]\n"
                        "hourangle,arcmin,arcsec,uas,arcsec/yr,,mas/cy,mas.a-1,\n"
                        "0.5,-1215,0.5,125,0.25,0.25,-750,0.375,1500\n");
    assert_read(reading, 1, "converted parallax from arcsec to mas\n");
    const double values[] = {7.5, -20.25, 500, 250, -7.5, 1.5}, errors[] = {0.125, 250, 0.375};
    assert_memory_equal(reading.sources[0].value, values, sizeof values);
    assert_memory_equal(&reading.sources[0].error[INPUT_PARALLAX], errors, sizeof errors);
    assert_refused(read_text(NAMES "\n,,pc,mas,,,,\n" VALUES "\n"),
                   "column parallax has the unit 'pc', which cannot be converted to mas");
    assert_refused(read_text(NAMES "\ndeg,deg,mas,mas,mas,,,\n" VALUES "\n"), "column pmra has");
    assert_near(read_text(NAMES "\n,,arcsec,,,,,\n" VALUES "\n").sources[0].value[INPUT_PARALLAX],
                4500, 0);
    assert_refused(read_text("ra dec parallax pmra\ndeg deg mas\n"), "3 units for 4 columns");
}

TEST(kept_columns_keep_their_kind)
{
    struct reading reading =
        read_with("a,b,c,d,e,f,G," NAMES
                  "\n9007199254740993,1.50,007,True,null,99999999999999999999,x y," VALUES "\n",
                  OPTIONS(.keep = LIST("a", "b", "c", "d", "e", "f", "g"), .keep_count = 7));
    assert_string_equal(reading.extras, "|9007199254740993,1.5,007,1,,99999999999999999999,x y\n");
}

TEST(astropys_fill_value_is_missing)
{
    struct reading reading =
        read_text("RV,e_RV," NAMES "\n1e+20,1.0000000200408773e20," VALUES "\n");
    assert_read(reading, 1, "fill value");
    assert_true(isnan(reading.sources[0].value[INPUT_RV]) &&
                isnan(reading.sources[0].error[INPUT_RV]));
}

TEST(masks_and_fill_values_apply_to_every_column)
{
    struct reading reading =
        read_with("source_id,source_id.mask,name,name.mask,teff,teff.mask," NAMES "\n"
                  "7,True,a,False,5000,False," VALUES "\n"
                  "7,False,b,True,5000,True," VALUES "\n"
                  "8,False,c,False,1e+20,False," VALUES "\n",
                  OPTIONS(.keep = LIST("teff"), .keep_count = 1));
    assert_read(reading, 2, "1 with no source_id (line 2)");
    assert_string_equal(reading.extras, "|\nc|\n");
}

TEST(flags_and_counts_are_checked)
{
    struct reading reading = read_text("Dup,Solved," NAMES "\nTRUE,31.0," VALUES "\n0,," VALUES
                                       "\n2,31," VALUES "\nF,3.5," VALUES "\n");
    assert_read(reading, 2,
                "1 where Dup is not true or false (line 4)\n  1 where Solved is not a whole");
    assert_near(reading.sources[0].duplicated, 1, 0);
    assert_near(reading.sources[0].params_solved, 31, 0);
    assert_near(reading.sources[1].duplicated, 0, 0);
}

#define ID 4000000000000000129
#define ROW(start) start "," VALUES "\n"

TEST(ids_are_exact)
{
    struct reading reading =
        read_text("source_id," NAMES "\n" ROW("4000000000000000129") ROW("9223372036854775807")
                      ROW("=\"4000000000000000129\"") ROW("Gaia DR2 4000000000000000129")
                          ROW("12.0") ROW("9223372036854775808") ROW("-1") ROW("HD 1") ROW(""));
    assert_read(reading, 5, "3 with a source_id that is not a whole number");
    assert_read(reading, 5, "1 with no source_id (line 10)");
    const int64_t expected[] = {ID, INT64_MAX, ID, ID, 12};
    for (int i = 0; i < 5; i++)
        assert_int_equal(reading.sources[i].id, expected[i]);
    assert_int_equal(reading.sources[3].release, RELEASE_DR2);
}

TEST(a_designation_restores_a_rounded_id)
{
    struct reading reading =
        read_text("source_id,DESIGNATION," NAMES ",designation\n"
                  "4E+018,Gaia DR3 4000000000000000129," VALUES ",J1\n"
                  "4000000000000000000,Gaia\u00a0DR3\u00a04000000000000000129," VALUES ",J2\n"
                  "4000000000000000000,," VALUES ",J3\n"
                  "7,Gaia DR3 4000000000000000129," VALUES ",J4\n");
    assert_read(reading, 3, "source_id went through a float: 2 taken from the designation");
    assert_read(reading, 3, "source_id is another source's: 1 taken from the designation");
    assert_read(reading, 3, "1 with a source_id that went through a float");
    for (int i = 0; i < 3; i++)
        assert_int_equal(reading.sources[i].id, ID);
    reading = read_with("mine,designation," NAMES "\n" ROW("7,Gaia DR3 4000000000000000129"),
                        OPTIONS(LIST("source_id=mine"), .column_count = 1));
    assert_int_equal(reading.sources[0].id, 7);
    reading = read_text("designation," NAMES "\n" ROW("Simulated 12"));
    assert_int_equal(reading.sources[0].id, 12);
    assert_int_equal(reading.sources[0].release, RELEASE_SIMULATED);
}

TEST(without_one_a_rounded_id_is_refused)
{
    static const char text[] = "Source," NAMES "\n" ROW("4.0E+018") "bad,1\n" ROW("4.0E+018");
    assert_refused(read_text(text), "line 2: column Source holds 4.0E+018: the ids went through");
    assert_refused(read_text(text), "--number-rows");
    assert_refused(read_text("source_id," NAMES "\n" ROW("4000000000000000000.0")), "floating");
    assert_refused(read_text("source_id," NAMES "\n" ROW("1.23457E+11")), "floating");
    struct reading reading = read_with(text, OPTIONS(.number_rows = true, .numbers_used = 10));
    assert_read(reading, 2, "numbered by row");
    assert_int_equal(reading.sources[0].id, 11);
    assert_int_equal(reading.sources[1].id, 13);
    assert_read(read_text("designation," NAMES "\n" ROW("J0123+45")), 1,
                "no source_id: sources are numbered by row");
}

TEST(ids_that_all_fit_a_double_are_pointed_out)
{
    for (int odd_ones = 0; odd_ones < 2; odd_ones++) {
        struct text text = {0};
        text_append(&text, "source_id," NAMES "\n");
        append_repeated(&text, ROW("4000000000000000512"), 20);
        append_repeated(&text, ROW("4000000000000000128"), odd_ones);
        assert_int_equal(strstr(read_built(&text, SIZE_MAX).said, "may have gone through") == NULL,
                         odd_ones);
    }
}

TEST(ids_cut_to_a_spreadsheets_digits_are_pointed_out)
{
#define IS_POINTED_OUT(rows) \
    (strstr(read_text("source_id," NAMES "\n" rows).said, "may have gone through") != NULL)
    assert_true(IS_POINTED_OUT(ROW("4123456789012340000")));
    assert_true(IS_POINTED_OUT(ROW("612345678901234000") ROW("612345678901567000")));
    assert_true(IS_POINTED_OUT(ROW("61234567890123400") ROW("12") ROW("61234567890156700")));
    assert_false(IS_POINTED_OUT(ROW("61234567890123400")));
    assert_false(IS_POINTED_OUT(ROW("4123456789012340000") ROW("612345678901234048")));
}

TEST(the_release_comes_from_the_designation_then_the_epoch_then_the_title)
{
    struct reading reading =
        read_text("#RESOURCE=x\n#Name: I/337/tgas\nsource_id,designation,ref_epoch," NAMES
                  "\n" ROW("1,Gaia EDR3 1,2015.5") ROW("2,,2015.5") ROW("3,,"));
    assert_int_equal(reading.sources[0].release, RELEASE_DR3);
    assert_int_equal(reading.sources[1].release, RELEASE_DR2);
    assert_int_equal(reading.sources[2].release, RELEASE_DR1);
    assert_int_equal(read_text(NAMES "\n" VALUES "\n").sources[0].release, RELEASE_UNKNOWN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_surer_name_wins),
        cmocka_unit_test(names_are_matched_loosely_and_reported),
        cmocka_unit_test(doubt_is_refused_with_the_option_that_settles_it),
        cmocka_unit_test(an_error_goes_with_its_value),
        cmocka_unit_test(wrong_options_are_refused),
        cmocka_unit_test(missing_errors_are_refused_with_a_query),
        cmocka_unit_test(declared_units_are_converted_or_refused),
        cmocka_unit_test(kept_columns_keep_their_kind),
        cmocka_unit_test(astropys_fill_value_is_missing),
        cmocka_unit_test(masks_and_fill_values_apply_to_every_column),
        cmocka_unit_test(flags_and_counts_are_checked),
        cmocka_unit_test(ids_are_exact),
        cmocka_unit_test(a_designation_restores_a_rounded_id),
        cmocka_unit_test(without_one_a_rounded_id_is_refused),
        cmocka_unit_test(ids_that_all_fit_a_double_are_pointed_out),
        cmocka_unit_test(ids_cut_to_a_spreadsheets_digits_are_pointed_out),
        cmocka_unit_test(the_release_comes_from_the_designation_then_the_epoch_then_the_title),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
