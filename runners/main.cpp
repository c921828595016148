#include "shoplab/shoplab.hpp"

int main(int argc, char** argv) { return shoplab::api::run_program(argc, argv); }
