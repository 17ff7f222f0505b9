namespace gibbsflow {}
