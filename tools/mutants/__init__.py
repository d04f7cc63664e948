"""`make mutants`: plants one-line bugs, and sees whether the tests notice."""
