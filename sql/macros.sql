-- An anchor governs the years up to the next anchor. The first and the last also govern the years outside.
create macro governs(year, anchor_year, previous_year, next_year) as
(year >= anchor_year or previous_year is null) and (year < next_year or next_year is null);

create macro is_between(year, anchor_year, next_year) as year > anchor_year and next_year is not null;

-- Linear between two anchors, held outside them.
create macro interpolate(year, anchor_year, value, next_year, next_value) as
if(
    is_between(year, anchor_year, next_year),
    value + (next_value - value) * (year - anchor_year) / (next_year - anchor_year),
    value
);

-- The text of both anchors, where a year lies between them.
create macro of_anchors(year, anchor_year, words, next_year, next_words) as
if(
    is_between(year, anchor_year, next_year) and words <> next_words,
    concat_ws('; ', nullif(words, ''), nullif(next_words, '')),
    words
);

create macro within(year, first_year, last_year) as year between coalesce(first_year, 0) and coalesce(last_year, 9999);

-- Of several notation keys, the one that admits most comes first.
create macro key_rank(notation) as list_position(['NE', 'C', 'IE', 'NR', 'NA', 'NO'], notation);

create macro joined(words, separator) as
coalesce(array_to_string(list_sort(list_distinct(list(nullif(words, '')))), separator), '');

-- What is left of a subtraction of equal numbers is rounding, not a quantity.
create macro without_noise(value, scale) as if(abs(value) <= 1e-12 * abs(scale), 0, value);
