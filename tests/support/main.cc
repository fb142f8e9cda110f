#include <gtest/gtest.h>

#include "coldfield/fem/runtime.h"

int main(int argc, char** argv) {
  const coldfield::fem::Runtime runtime;
  ::testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
