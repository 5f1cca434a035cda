# Text that would be markup if it were not escaped, and a table too wide for a phone.
title = "<u>R&D</u> </title><u>"

data "names" {
  columns = ["name", "x", "y"]
  rows    = [["<u>R&D</u>", 1, 2], ["</text></svg><u>_a_name_without_spaces_that_is_wider_than_the_screen_of_any_phone", 2, 0]]
}

figure "names" {
  from    = data.names
  x       = x
  y       = y
  series  = name
  log     = "y"
  caption = "\"><u>R&D</u> $a<b$"
}

table "names" {
  from    = data.names
  caption = "<u>R&D</u>"
}
