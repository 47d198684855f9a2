% Whether the patterns of the rules hold on the sentence of sentence.lp.
%
% A condition has a number, and its arguments are a list (First, Rest) that ends in `nil`. Conditions that differ
% only in their variables share a number. A list of picks gives, by index, the arguments that a part is asked about.
%
% Input   candidate(Side, Pattern), plays(Side, Pattern), requires(Pattern, Condition, Picks),
%         row_variable(Pattern, Index, Table), row(Table, Row), cell(Row, Column, Text),
%         assumed(Condition): it has no arguments, and holds of the sentence,
%         part(Condition, Part, Picks), and one fact for what each condition is, as in the sections below.
% Output  agree(A, B) for the terms in compared(A, B); takes(Variable, Row).
#defined requires/3. #defined row_variable/3. #defined row/2. #defined cell/3. #defined part/3.
#defined all_of/1. #defined any_of/1. #defined negation/1. #defined exists/2. #defined hideable/1.
#defined undecidable/1. #defined identical/1. #defined governs/1. #defined is_root/1. #defined is_closer/1.
#defined tests/3. #defined has_value/2. #defined accepts/3. #defined unsure/3. #defined dominates/4.
#defined precedes/1. #defined spans/3. #defined compares/4. #defined image/4. #defined steady/2.
#defined number/2. #defined compared/2. #defined determines/5. #defined assumed/1.
#defined enhances_with/2. #defined enhances_as/2. #defined leads/4. #defined next_line/1.
#defined in_group/4. #defined never_gives/4.

:- plays(Side, Pattern), requires(Pattern, Condition, Picks), picked(side(Side), Picks, Arguments),
    not holds(Condition, Arguments).
asked(Condition, nil) :- assumed(Condition).
:- assumed(Condition), not holds(Condition, nil).

%%% Arguments

entry(side(Side), Index, (Side, Index)) :- variable((Side, Index)).
entry(side(Side), Index, (Side, Index)) :- candidate(Side, Pattern), row_variable(Pattern, Index, _).
list(Scope) :- scope(_, _, Scope).
list(Rest) :- list((_, Rest)).
entry((X, Rest), 0, X) :- list((X, Rest)).
entry((X, Rest), Index + 1, Y) :- list((X, Rest)), entry(Rest, Index, Y).

picking(side(Side), Picks) :- candidate(Side, Pattern), requires(Pattern, _, Picks).
picking(Scope, Picks) :- scope(Condition, _, Scope), part(Condition, _, Picks).
picking(Scope, Rest) :- picking(Scope, (_, Rest)).
picked(Scope, nil, nil) :- picking(Scope, nil).
picked(Scope, (Index, Rest), (X, Xs)) :- picking(Scope, (Index, Rest)), entry(Scope, Index, X), picked(Scope, Rest, Xs).

% Only what a pattern needs is asked. `exists` puts each word, or each row of a table, before its arguments.
asked(Condition, Arguments) :-
    candidate(Side, Pattern), requires(Pattern, Condition, Picks), picked(side(Side), Picks, Arguments).
asked(Part, Xs) :- inner(_, _, Part, Xs).
scope(Condition, Arguments, Arguments) :- asked(Condition, Arguments), not exists(Condition, _).
scope(Condition, Arguments, (X, Arguments)) :- asked(Condition, Arguments), exists(Condition, word), variable(X).
scope(Condition, Arguments, (Row, Arguments)) :- asked(Condition, Arguments), exists(Condition, Table), row(Table, Row).
inner(Condition, Arguments, Part, Xs) :-
    scope(Condition, Arguments, Scope), part(Condition, Part, Picks), picked(Scope, Picks, Xs).

%%% And, or, not, exists

fails(Condition, Arguments) :- all_of(Condition), inner(Condition, Arguments, Part, Xs), not holds(Part, Xs).
holds(Condition, Arguments) :- all_of(Condition), asked(Condition, Arguments), not fails(Condition, Arguments).
holds(Condition, Arguments) :- any_of(Condition), inner(Condition, Arguments, Part, Xs), holds(Part, Xs).
holds(Condition, Arguments) :- negation(Condition), inner(Condition, Arguments, Part, Xs), not holds(Part, Xs).
holds(Condition, Arguments) :- exists(Condition, _), inner(Condition, Arguments, Part, Xs), holds(Part, Xs).

% A word with any word below it has a dependent, and an attached word has a head, even if these are hidden.
neighbour(Condition, Picks) :- exists(Condition, word), part(Condition, Part, Picks), governs(Part).
holds(Condition, (X, nil)) :- neighbour(Condition, (1, (0, nil))), asked(Condition, (X, nil)), link(X, _).
holds(Condition, (X, nil)) :- neighbour(Condition, (0, (1, nil))), asked(Condition, (X, nil)), attached(X).

% The word that a doubly negated condition asks for may be hidden. That, and a condition that we cannot judge,
% may go either way, but the same way for the same words.
either_way(Condition, Arguments) :- partial, hideable(Condition), asked(Condition, Arguments).
either_way(Condition, Arguments) :- undecidable(Condition), asked(Condition, Arguments).
{ holds(Condition, Arguments) } :- either_way(Condition, Arguments).
crowded(Condition) :- either_way(Condition, _), #count { Xs : either_way(Condition, Xs) } > 40.
paired(Xs, Ys) :- either_way(Condition, Xs), either_way(Condition, Ys), not crowded(Condition).
paired(Xs, Ys) :- paired((_, Xs), (_, Ys)).
alike(nil, nil).
alike((X, Xs), (Y, Ys)) :- paired((X, Xs), (Y, Ys)), same(X, Y), alike(Xs, Ys).
:- alike(Xs, Ys), either_way(Condition, Xs), either_way(Condition, Ys), holds(Condition, Xs), not holds(Condition, Ys).

% Where there are too many lists to pair them all, only those are compared that differ in one place.
swappable(Xs) :- crowded(Condition), either_way(Condition, Xs).
swappable(Xs) :- swappable((_, Xs)).
swapped((X, Xs), (Y, Xs), X, Y) :- swappable((X, Xs)), swappable((Y, Xs)), X < Y.
swapped((Z, Xs), (Z, Ys), X, Y) :- swapped(Xs, Ys, X, Y), swappable((Z, Xs)), swappable((Z, Ys)).
twins(Condition, Xs, Ys, X, Y; Condition, Ys, Xs, X, Y) :-
    swapped(Xs, Ys, X, Y), crowded(Condition), either_way(Condition, Xs), either_way(Condition, Ys).
:- twins(Condition, Xs, Ys, X, Y), merged(X, Y), holds(Condition, Xs), not holds(Condition, Ys).

%%% One word

holds(Condition, (X, nil)) :- is_root(Condition), asked(Condition, (X, nil)), root(X).
holds(Condition, (X, nil)) :- has_value(Condition, Attribute), asked(Condition, (X, nil)), filled(X, Attribute).
holds(Condition, (X, nil)) :- tests(Condition, Attribute, Test), asked(Condition, (X, nil)), passes(X, Attribute, Test).

% A value that stands in for others does not tell how they fare in a test that is not regular.
open_answer(Attribute, Test, Value) :- partial, unsure(Attribute, Test, Value).
option(answer(Attribute, Test), yes) :- open_answer(Attribute, Test, _).
passes(X, Attribute, Test) :-
    value(X, Attribute, Value), accepts(Attribute, Test, Value), not open_answer(Attribute, Test, Value).
passes(X, Attribute, Test) :-
    value(X, Attribute, Value), open_answer(Attribute, Test, Value), value(X, answer(Attribute, Test), yes).

%%% Two words and more

holds(Condition, (X, (Y, nil))) :- identical(Condition), asked(Condition, (X, (Y, nil))), same(X, Y).
holds(Condition, (X, (Y, nil))) :- governs(Condition), asked(Condition, (X, (Y, nil))), head(X, Y).
holds(Condition, (X, (Y, nil))) :- precedes(Condition), asked(Condition, (X, (Y, nil))), before(X, Y).
holds(Condition, (X, (Y, nil))) :-
    spans(Condition, Least, Most), asked(Condition, (X, (Y, nil))), apart(X, Y, Distance),
    Least <= Distance, Distance <= Most.
holds(Condition, (X, (Y, (Z, nil)))) :- is_closer(Condition), asked(Condition, (X, (Y, (Z, nil)))), closer(X, Y, Z).
holds(Condition, (X, (Y, nil))) :- next_line(Condition), asked(Condition, (X, (Y, nil))), line_after(X, Y).

% A path has a condition on each word that it enters. Whether the hidden words above a word all meet it is open.
option(clear(Label), yes) :- partial, dominates(_, Label, _, _), Label != any.
asked(Label, (X, nil)) :- dominates(_, Label, _, _), Label != any, variable(X).
enters(any, X) :- variable(X).
enters(Label, X) :- dominates(_, Label, _, _), holds(Label, (X, nil)), not far(X).
enters(Label, X) :- dominates(_, Label, _, _), holds(Label, (X, nil)), value(X, clear(Label), yes).
steps_up(X, Steps) :- value(X, hangs, Steps), longest(Most), Steps = 1..Most.
walk(Label, X, Y, 0) :- dominates(_, Label, _, _), same(X, Y).
walk(Label, X, Z, (Sum + Most - |Sum - Most|) / 2) :-
    walk(Label, X, Y, Length), link(Y, Z), enters(Label, Z), steps_up(Z, Steps), longest(Most),
    Sum = Length + Steps, X != Z.
holds(Condition, (X, (Y, nil))) :-
    dominates(Condition, Label, Least, Most), asked(Condition, (X, (Y, nil))), walk(Label, X, Y, Length),
    Least <= Length, Length <= Most.

%%% Enhanced edges. A label is tested as a value of the attribute "#enhanced", or equals another attribute of the word.

fitting(Test, Head, X) :- enhanced(Head, X, Label), accepts("#enhanced", Test, Label),
    not open_answer("#enhanced", Test, Label).
{ fitting(Test, Head, X) } :- enhanced(Head, X, Label), open_answer("#enhanced", Test, Label).
fitting(any, Head, X) :- enhanced(Head, X, _).
holds(Condition, (X, (Y, nil))) :- enhances_with(Condition, Test), asked(Condition, (X, (Y, nil))), fitting(Test, X, Y).
holds(Condition, (X, (Y, nil))) :-
    enhances_as(Condition, Attribute), asked(Condition, (X, (Y, nil))), value(Y, Attribute, Label), enhanced(X, Y, Label).

% A walk over enhanced edges may also pass through hidden words, so these conditions are `hideable`.
route(Test, X, Y, 0) :- leads(_, Test, _, _), same(X, Y).
route(Test, X, Z, (Length + 1 + Most - |Length + 1 - Most|) / 2) :-
    route(Test, X, Y, Length), fitting(Test, Y, Z), longest(Most).
holds(Condition, (X, (Y, nil))) :-
    leads(Condition, Test, Least, Most), asked(Condition, (X, (Y, nil))), route(Test, X, Y, Length),
    Least <= Length, Length <= Most.

%%% Values. A term is a scope and text(Text), attribute(Index, Name), cell(Index, Column), nothing,
%%% derived(Function, Source, Term) or joined(Function, Term, Term).

1 { takes((Side, Index), Row) : row(Table, Row) } 1 :- plays(Side, Pattern), row_variable(Pattern, Index, Table).
takes(Row, Row) :- row(Table, Row), exists(_, Table).
in_column(X, Column, Text) :- takes(X, Row), cell(Row, Column, Text).

% This follows from the rows, but lets the solver reason about a long table value by value instead of row by row.
:- in_column((Side, Index), Column, _), #count { Text : in_column((Side, Index), Column, Text) } > 1.
:- plays(Side, Pattern), row_variable(Pattern, Index, Table), determines(Table, Column, Text, Other, Result),
    in_column((Side, Index), Column, Text), not in_column((Side, Index), Other, Result).

comparison(Condition, Arguments, Operator, (Arguments, Left), (Arguments, Right)) :-
    compares(Condition, Left, Operator, Right), asked(Condition, Arguments).
related(A, B) :- comparison(_, _, _, A, B).
related(A, B) :- compared(A, B).
related((Scope1, Left1), (Scope2, Left2); (Scope1, Right1), (Scope2, Right2)) :-
    related((Scope1, joined(Function, Left1, Right1)), (Scope2, joined(Function, Left2, Right2))).
term(A; B) :- related(A, B).
term((Scope, Inner)) :- term((Scope, derived(_, _, Inner))).

has((Scope, text(Text)), Text) :- term((Scope, text(Text))).
has((Scope, attribute(Index, Name)), Value) :-
    term((Scope, attribute(Index, Name))), entry(Scope, Index, X), value(X, Name, Value).
has((Scope, cell(Index, Column)), Text) :-
    term((Scope, cell(Index, Column))), entry(Scope, Index, X), in_column(X, Column, Text).

% What a function makes of a stand-in says nothing of the texts that it stands for: that result is `unknown`.
vague(Source, Value) :- partial, stand_in(Source, Value).
result(Function, Source, Value, Result) :- image(Function, Source, Value, Result), not vague(Source, Value).
result(Function, Source, Value, unknown(Function, Value)) :-
    image(Function, Source, Value, _), vague(Source, Value), steady(Function, Source).
{ result(Function, Source, Value, unknown(Function, Value)) } :-
    term((_, derived(Function, Source, _))), vague(Source, Value), not steady(Function, Source).
has((Scope, derived(Function, Source, Inner)), Result) :-
    term((Scope, derived(Function, Source, Inner))), has((Scope, Inner), Value),
    result(Function, Source, Value, Result).
present(Term) :- has(Term, _).

blurred(Term, unknown(Function, Value)) :- has(Term, unknown(Function, Value)).
standing_in((Scope, attribute(Index, Name)), Value) :- has((Scope, attribute(Index, Name)), Value), vague(Name, Value).
computed((Scope, derived(Function, Source, Inner))) :- term((Scope, derived(Function, Source, Inner))).
facing(A, B; B, A) :- related(A, B).
may_coincide(A, B, Value, Other) :- facing(A, B), blurred(A, Value), has(B, Other).
may_coincide(A, B, Value, Other) :- facing(A, B), computed(A), has(A, Value), standing_in(B, Other).
{ coincide(Value, Other) } :- may_coincide(_, _, Value, Other).

% An unknown result is still one text, so it equals at most one of those that the rules spell out.
% A change of case cannot give some of them at all: no form that fits /[0-9]+/ is `is` in lower case.
spelled_out((Scope, text(Text))) :- term((Scope, text(Text))).
spelled_out((Scope, cell(Index, Column))) :- term((Scope, cell(Index, Column))).
taken_for(Value, Text) :- may_coincide(_, B, Value, Text), spelled_out(B), coincide(Value, Text).
:- blurred(_, Value), #count { Text : taken_for(Value, Text) } > 1.
:- taken_for(unknown(Function, Value), Text), blurred((_, derived(Function, Source, _)), unknown(Function, Value)),
    in_group(Function, Source, Value, Group), never_gives(Function, Source, Group, Text).

equal(A, B) :- related(A, B), has(A, Value), has(B, Value).
equal(A, B; B, A) :- may_coincide(A, B, Value, Other), coincide(Value, Other).

% Texts joined from several sources agree if their parts do. If not, they still might.
joined((Scope, joined(Function, Left, Right))) :- term((Scope, joined(Function, Left, Right))).
agree(A, B) :- equal(A, B).
agree(A, B) :- related(A, B), not present(A), not present(B), not joined(A), not joined(B).
agree(A, B) :-
    related(A, B), A = (Scope1, joined(Function, Left1, Right1)), B = (Scope2, joined(Function, Left2, Right2)),
    agree((Scope1, Left1), (Scope2, Left2)), agree((Scope1, Right1), (Scope2, Right2)).
{ agree(A, B); agree(B, A) } :- partial, facing(A, B), joined(A).

holds(Condition, Arguments) :- comparison(Condition, Arguments, "=", A, B), equal(A, B).
holds(Condition, Arguments) :- comparison(Condition, Arguments, "!=", A, B), present(A), present(B), not equal(A, B).

% Numbers are given by rank. A text that is not known exactly may be any number, or none.
numeric(A, B) :- comparison(_, _, ("<"; "<="), A, B).
inexact(Term, Value) :- blurred(Term, Value).
inexact(Term, Value) :- standing_in(Term, Value).
unranked(A, B, Value, Other) :- numeric(A, B), inexact(A, Value), has(B, Other).
unranked(A, B, Value, Other) :- numeric(A, B), has(A, Value), inexact(B, Other).
{ ranks(Value, ("<"; "<="), Other) } :- unranked(_, _, Value, Other).
:- ranks(Value, "<", Other), not ranks(Value, "<=", Other).
:- ranks(Value, "<", Other), ranks(Other, "<=", Value).
holds(Condition, Arguments) :-
    comparison(Condition, Arguments, Operator, A, B), unranked(A, B, Value, Other), ranks(Value, Operator, Other).
rank(Term, Rank) :- has(Term, Value), number(Value, Rank), not inexact(Term, Value).
holds(Condition, Arguments) :- comparison(Condition, Arguments, "<", A, B), rank(A, Low), rank(B, High), Low < High.
holds(Condition, Arguments) :- comparison(Condition, Arguments, "<=", A, B), rank(A, Low), rank(B, High), Low <= High.
