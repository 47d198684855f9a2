% The rest of writes.lp: matches that add, delete, move or regroup words, or edit enhanced edges, as in ../words.lp.
%
% Input   for each pattern: adds(Pattern, Slot), moves(Pattern, Word, Slot), splits(Pattern, Word, Attribute, Parts),
%           deletes(Pattern, Word), merges(Pattern, Word, Into), groups(Pattern, Word, First, Kind),
%           enhances(Pattern, Word, Head, Label), unenhances(Pattern, Word, Head, Label),
%           carries(Pattern, Old, New); and one_token(X, Y) of the sentence.
% Output  opposed(word), disputed(word, Value1, Value2); denied(Label1, Label2): a conflict if they agree.
#defined adds/2. #defined moves/3. #defined splits/4. #defined deletes/2. #defined merges/3. #defined groups/4.
#defined enhances/4. #defined unenhances/4. #defined carries/3. #defined one_token/2.

% says(Side, Place, Party, Tag, Other): the match gives this place of the party a value, made of a tag and a party.
opposed(word) :- says(_, Place, X, Tag1, _), says(_, Place, Y, Tag2, _), one(X, Y), Tag1 != Tag2.
opposed(word) :- says(_, Place, X, Tag, Other1), says(_, Place, Y, Tag, Other2), one(X, Y), not one(Other1, Other2).

%%% Order: a slot holds one word, and a word that others are placed beside stays where it is

says(Side, slot, (Side, Slot), word, (Side, Slot)) :-
    plays(Side, Pattern), adds(Pattern, Slot), not writes(Side, (Side, Slot), "empty", _).
says(Side, slot, (Side, Slot), empty, (Side, Slot)) :-
    plays(Side, Pattern), adds(Pattern, Slot), writes(Side, (Side, Slot), "empty", _).
says(Side, slot, (Side, Slot), word, (Side, Word)) :- plays(Side, Pattern), moves(Pattern, Word, Slot).
says(Side, slot, (Side, beside(Word, 1)), parts, (Side, Word)) :- plays(Side, Pattern), splits(Pattern, Word, _, _).
says(Side, position, (Side, Word), goes, (Side, Slot)) :- plays(Side, Pattern), moves(Pattern, Word, Slot).
slot(X) :- says(_, slot, X, _, _).

anchor(Side, (Side, Word)) :- slot((Side, beside(Word, _))).
anchor(Side, (Side, (Word; Into))) :- plays(Side, Pattern), merges(Pattern, Word, Into).
anchor(Side, (Side, Word)) :- plays(Side, Pattern), groups(Pattern, Word, _, _).
moving(Side, Y) :- plays(Side, Pattern), moves(Pattern, Word, _), same((Side, Word), Y).
says(Side, position, X, stays, X) :- anchor(Side, X), not moving(Side, X).

%%% Existence: a word cannot go while another match works with it

says(Side, existence, (Side, Word), deleted, (Side, Word)) :- plays(Side, Pattern), deletes(Pattern, Word).
says(Side, existence, (Side, Word), merged, (Side, Into)) :- plays(Side, Pattern), merges(Pattern, Word, Into).
gone(Side, Y) :- says(Side, existence, X, _, _), same(X, Y).

uses(Side, (X; Head)) :- claims(Side, X, Head, _).
uses(Side, Head) :- claims(Side, X, over(X), _), head(Head, X).
uses(Side, (X; Head; Heir)) :- demotes(Side, X, Head, _, Heir).
uses(Side, X) :- writes(Side, X, _, _).
uses(Side, X) :- anchor(Side, X).
uses(Side, X) :- moving(Side, X).
uses(Side, New) :- carried(Side, _, _, New).
uses(Side, (Side, (Word; Head))) :- plays(Side, Pattern), enhances(Pattern, Word, Head, _).
opposed(word) :- uses(Side, X), gone(_, X), not gone(Side, X).

% Nor can the last word go. As with a cycle, a match that does that by itself is its own rule's fault.
deleted(Team, Y) :- team(Team, Side), says(Side, existence, X, deleted, _), same(X, Y).
word_left(Team) :- deleted(Team, _), node(X), not deleted(Team, X), not empty(X).
word_left(Team) :- deleted(Team, _), far(_).
word_left(Team) :- team(Team, Side), plays(Side, Pattern), attaches(Pattern, beside(_, _), _, _).
word_left(Team) :- team(Team, Side), plays(Side, Pattern), succeeds(Pattern, beside(_, _), _).
emptied(Team) :- deleted(Team, X), not empty(X), not word_left(Team).
no_word :- emptied(all), not emptied(without(_)).
no_word :- emptied(all), one_rule.
#defined empty/1.

%%% Tokens

says(Side, token, (Side, Word), Kind, (Side, First)) :- plays(Side, Pattern), groups(Pattern, Word, First, Kind).
says(Side, token, (Side, Word), parts, (Side, Word)) :- plays(Side, Pattern), splits(Pattern, Word, _, _).
says(Side, token, (Side, Into), merged, (Side, Into)) :-
    plays(Side, Pattern), merges(Pattern, _, Into), not grouped(Side, (Side, Into)).
opposed(word) :- cuts(_, X, _, _), writes(_, Y, "form", _), one(X, Y).
cuts(Side, (Side, Word), Attribute, (side(Side), Parts)) :-
    plays(Side, Pattern), splits(Pattern, Word, Attribute, Parts).
disputed(word, Parts1, Parts2) :-
    cuts(Side1, X, Attribute, Parts1), cuts(Side2, Y, Attribute, Parts2), Side1 < Side2, same(X, Y).

% The form of a token can be written on any of its words.
respells(Side, X, Form) :- writes(Side, X, "mwt_text", Form), not grouped(Side, X).
grouped(Side, (Side, Word)) :- plays(Side, Pattern), groups(Pattern, Word, _, _).
disputed(word, Form1, Form2) :- respells(Side1, X, Form1), respells(Side2, Y, Form2), Side1 < Side2, one_token(X, Y).

%%% Enhanced edges

denied((side(Side1), Label1), (side(Side2), Label2)) :-
    plays(Side1, Pattern1), enhances(Pattern1, X, Head1, Label1),
    plays(Side2, Pattern2), unenhances(Pattern2, Y, Head2, Label2),
    one((Side1, X), (Side2, Y)), one((Side1, Head1), (Side2, Head2)).

%%% Two merges can close a cycle that neither makes alone. A merged word stands where the highest of its parts stood.

joins(Team, X, Y) :- team(Team, Side), says(Side, existence, Word, merged, Into), same(Word, X), same(Into, Y).
part_of_merge(Team, (X; Y)) :- joins(Team, X, Y).
above(Team, X, Y) :- part_of_merge(Team, X), under(Team, X, Y).
above(Team, X, Z) :- above(Team, X, Y), under(Team, Y, Z).
outranked(Team, X) :- joins(Team, X, Into), above(Team, X, Higher), joins(Team, Higher, Into).
rises(Team, Into, X) :- joins(Team, X, Into), above(Team, Into, X), not outranked(Team, X).
step(Team, X, Into) :- joins(Team, X, Into).
step(Team, Into, Y) :- rises(Team, Into, X), under(Team, X, Y).
step(Team, X, Y) :- joins(Team, _, _), under(Team, X, Y), not joins(Team, X, _), not rises(Team, X, _).
climbs(Team, X, Y) :- joins(Team, _, X), step(Team, X, Y).
climbs(Team, X, Z) :- climbs(Team, X, Y), step(Team, Y, Z).
% Merges that disagree about a word have no one result.
cycle(Team) :- climbs(Team, X, X), not opposed(word).
