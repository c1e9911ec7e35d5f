#include "model/input/table.hpp"

#include <gtest/gtest.h>

namespace entrepot::model {

TEST(YesAndNo, AreReadFromKnownWordsAndNeverGuessed) {
    for (const char* word : {"true", "y", "1", "on", "oui", "sí"}) EXPECT_EQ(parse_yes_no(word), true) << word;
    for (const char* word : {"false", "n", "0", "off", "nein", "não"}) EXPECT_EQ(parse_yes_no(word), false) << word;
    for (const char* word : {"", "2", "ye", "yes y", "maybe"}) EXPECT_EQ(parse_yes_no(word), std::nullopt) << word;
}

}  // namespace entrepot::model
