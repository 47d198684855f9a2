% The lines of a sentence whose words or tokens were edited: their order, IDs, tokens, spaces and `# text`.
%
% A new node is beside(Anchor, Offset). The parts of a split word are Word, beside(Word, 1), part(Word, 3) and so on.
% Input   As for next.lp.
% Output  next_line/4; spells(Sentence, Node, Name, Value): a value that follows from the edits.

removed(Sentence, Node) :- del_word(Sentence, Node).
removed(Sentence, Word) :- merge_word(Sentence, Word, _).
rearranged(Sentence) :- removed(Sentence, _).
rearranged(Sentence) :- placed(Sentence, _, _).
rearranged(Sentence) :- split_word(Sentence, _, _, _).
rearranged(Sentence) :- group_word(Sentence, _, _, _).
rearranged(Sentence) :- set_attr(Sentence, _, "mwt_text", _).
spaces_matter(Sentence) :- rearranged(Sentence).

% ---- The parts of a split word. They come cut by tabs, and one that ends in a space is followed by one.

#const tab = "	".
piece(Sentence, Word, Name, Index, Text) :-
    split_word(Sentence, Word, Name, Parts), (Index, Text) = @pieces(@replace(Parts, @join(" ", tab), tab), tab).
part(Sentence, Word, 1, Word) :- piece(Sentence, Word, "form", 1, _).
part(Sentence, Word, 2, beside(Word, 1)) :- piece(Sentence, Word, "form", 2, _).
part(Sentence, Word, Index, part(Word, Index)) :- piece(Sentence, Word, "form", Index, _), Index > 2.
pieces(Sentence, Word, Name, Count) :-
    piece(Sentence, Word, Name, Count, _), not piece(Sentence, Word, Name, Count+1, _).

% ---- Order and IDs

placed(Sentence, Slot, Slot) :- add_word(Sentence, Slot).
placed(Sentence, Word, Slot) :- move_word(Sentence, Word, Slot).
stands(Sentence, Node, (Place, 0, 0)) :- line(Sentence, Place, (word; empty), Node), not placed(Sentence, Node, _).
stands(Sentence, Node, (Place, Offset, 0)) :-
    placed(Sentence, Node, beside(Anchor, Offset)), line(Sentence, Place, _, Anchor).
key(Sentence, Node, Key) :- stands(Sentence, Node, Key), not removed(Sentence, Node).
key(Sentence, Node, (Place, 1, Index)) :- part(Sentence, Word, Index, Node), Index > 1, line(Sentence, Place, _, Word).

is_empty(Sentence, Node) :- line(Sentence, _, empty, Node).
is_empty(Sentence, Node) :- set_attr(Sentence, Node, "empty", _).
word_key(Sentence, Word, Key) :- key(Sentence, Word, Key), not is_empty(Sentence, Word).
words_up_to(Sentence, Node, Count) :-
    key(Sentence, Node, Key), Count = #count { Other : word_key(Sentence, _, Other), Other <= Key }.
at(Sentence, Position, Word) :- words_up_to(Sentence, Word, Position), not is_empty(Sentence, Word).

numeral(Position, @join(Position)) :- at(_, Position, _).
new_id(Sentence, Word, Id) :- at(Sentence, Position, Word), numeral(Position, Id).
new_id(Sentence, Node, @join(Position, ".", Count)) :-
    is_empty(Sentence, Node), key(Sentence, Node, Key), words_up_to(Sentence, Node, Position),
    Count = #count { Other : is_empty(Sentence, Other), words_up_to(Sentence, Other, Position),
                             key(Sentence, Other, Earlier), Earlier <= Key }.
next_line(Sentence, (Place, Offset, Index, 1), Node, Node) :- key(Sentence, Node, (Place, Offset, Index)).
spells(Sentence, Node, "id", Id) :- new_id(Sentence, Node, Id).

head_id(Sentence, Word, Head) :- at(Sentence, _, Word), new_edge(Sentence, Word, Head, _).
head_id(Sentence, Word, @value(Sentence, Word, "head")) :-
    at(Sentence, _, Word), old_word(Sentence, Word), not del_rel(Sentence, Word, _), not ins_rel(Sentence, Word, _, _).
head_id(Sentence, part(Word, Index), Head) :-
    part(Sentence, Word, Index, part(Word, Index)), head_id(Sentence, beside(Word, 1), Head).
spells(Sentence, Word, "head", Id) :- head_id(Sentence, Word, Head), becomes(Sentence, Head, Id).
spells(Sentence, Word, "head", "0") :- head_id(Sentence, Word, "0").

copy_of(Sentence, Node, Source) :- is_empty(Sentence, Node), set_attr(Sentence, Node, "misc.CopyOf", Source).
copy_of(Sentence, Node, @value(Sentence, Node, "misc.CopyOf")) :-
    is_empty(Sentence, Node), key(Sentence, Node, _), not set_attr(Sentence, Node, "misc.CopyOf", _).
spells(Sentence, Node, "misc.CopyOf", none) :- copy_of(Sentence, Node, Source), lost(Sentence, Source).
spells(Sentence, Node, "misc.CopyOf", Id) :-
    copy_of(Sentence, Node, Source), becomes(Sentence, Source, Id), not lost(Sentence, Source).

% ---- The old text. A word is glued if no space follows it; inside a token, if the token's words spell it.

old_spelling(Sentence, Token, First-1, "") :- old_token(Sentence, First, Token), Token = token(First, _).
old_spelling(Sentence, Token, Word, @join(Text, @value(Sentence, Word, "form"))) :-
    old_spelling(Sentence, Token, Word-1, Text), old_token(Sentence, Word, Token).
was_glued(Sentence, Word) :- old_word(Sentence, Word), no_space_after(Sentence, Word), not old_token(Sentence, Word, _).
was_glued(Sentence, Last) :- no_space_after(Sentence, token(_, Last)).
was_glued(Sentence, Word) :-
    old_token(Sentence, Word, Token), Token = token(_, Last), Word < Last,
    old_spelling(Sentence, Token, Last, Text), Text = @value(Sentence, Token, "form").
gap(Sentence, Word, "") :- was_glued(Sentence, Word).
gap(Sentence, Word, " ") :- old_word(Sentence, Word), not was_glued(Sentence, Word).

% A row is the words that a `token` or `split` draws, or those that are merged. Their indices are consecutive.
drawn(Sentence, row(First, Kind), Position, Word) :-
    at(Sentence, Position, Word), group_word(Sentence, Word, First, Kind).
member(Sentence, Row, Index, Word) :-
    drawn(Sentence, Row, Position, Word), Index = #count { Other : drawn(Sentence, Row, Other, _), Other <= Position }.
member(Sentence, merged(Into), Member, Member) :- merge_word(Sentence, Word, Into), Member = (Word; Into).
first(Sentence, Row, Index, Word) :- member(Sentence, Row, Index, Word), not member(Sentence, Row, Index-1, _).
last(Sentence, Row, Index, Word) :- member(Sentence, Row, Index, Word), not member(Sentence, Row, Index+1, _).
old_member(Sentence, Row, Index, Word) :- member(Sentence, Row, Index, Word), old_word(Sentence, Word).

% What a row looked like. A token that is in it whole shows its own form, at its last word.
in_whole_token(Sentence, Row, Word, token(First, Last)) :-
    member(Sentence, Row, Index, Word), old_token(Sentence, Word, token(First, Last)),
    member(Sentence, Row, _, Other) : old_token(Sentence, Other, token(First, Last)).
shows(Sentence, Row, Index, Word, @value(Sentence, Word, "form")) :-
    old_member(Sentence, Row, Index, Word), not in_whole_token(Sentence, Row, Word, _).
shows(Sentence, Row, Index, Last, @value(Sentence, token(First, Last), "form")) :-
    member(Sentence, Row, Index, Last), in_whole_token(Sentence, Row, Last, token(First, Last)).
looked(Sentence, Row, Index-1, "", "") :- first(Sentence, Row, Index, _).
looked(Sentence, Row, Index, @join(Text, Gap, Form), After) :-
    looked(Sentence, Row, Index-1, Text, Gap), shows(Sentence, Row, Index, Word, Form), gap(Sentence, Word, After).
looked(Sentence, Row, Index, Text, Gap) :-
    looked(Sentence, Row, Index-1, Text, Gap), member(Sentence, Row, Index, _), not shows(Sentence, Row, Index, _, _).
old_text(Sentence, Row, Text) :- last(Sentence, Row, Index, _), looked(Sentence, Row, Index, Text, _).

% ---- Forms and lemmas

merged_form(Sentence, Into, Form) :- old_text(Sentence, merged(Into), Form), not set_attr(Sentence, Into, "form", _).
respelled(Sentence, Into, Form) :- merged_form(Sentence, Into, Form).
respelled(Sentence, Node, Form) :-
    part(Sentence, Word, Index, Node), piece(Sentence, Word, "form", Index, Form), not merged_form(Sentence, Node, _).
spells(Sentence, Word, "form", Form) :- respelled(Sentence, Word, Form), key(Sentence, Word, _).
form(Sentence, Word, Form) :- respelled(Sentence, Word, Form).
form(Sentence, Word, Form) :-
    at(Sentence, _, Word), set_attr(Sentence, Word, "form", Form), not respelled(Sentence, Word, _).
form(Sentence, Word, @value(Sentence, Word, "form")) :-
    at(Sentence, _, Word), not set_attr(Sentence, Word, "form", _), not respelled(Sentence, Word, _).

has_lemma(Sentence, Word, 1) :- part(Sentence, Word, 1, _), set_attr(Sentence, Word, "lemma", _).
has_lemma(Sentence, Word, Index) :-
    part(Sentence, Word, Index, _), Index > 1, set_attr(Sentence, beside(Word, 1), "lemma", Lemma), Lemma != none.
spells(Sentence, Node, "lemma", Lemma) :-
    pieces(Sentence, Word, "form", Count), pieces(Sentence, Word, "lemma", Count),
    part(Sentence, Word, Index, Node), piece(Sentence, Word, "lemma", Index, Lemma),
    not has_lemma(Sentence, Word, Index).

% ---- Tokens. First: a token can be dissolved, and a moved word leaves it unless its words still stand together.

dissolved(Sentence, Token) :- set_attr(Sentence, Word, "mwt_text", none), old_token(Sentence, Word, Token).
pair(Sentence, Token, Left, Right) :-
    placed(Sentence, Moved, _), old_token(Sentence, Moved, Token), old_token(Sentence, Word, Token),
    old_token(Sentence, Word+1, Token), stands(Sentence, Word, Left), stands(Sentence, Word+1, Right).
torn(Sentence, Token) :- pair(Sentence, Token, Left, Right), Right < Left.
torn(Sentence, Token) :-
    pair(Sentence, Token, Left, Right), old_word(Sentence, Word), stands(Sentence, Word, Key), Left < Key, Key < Right.
leaves(Sentence, Word, Token) :- old_token(Sentence, Word, Token), placed(Sentence, Word, _), torn(Sentence, Token).
stays_in(Sentence, Word, Token) :-
    old_token(Sentence, Word, Token), at(Sentence, _, Word),
    not dissolved(Sentence, Token), not leaves(Sentence, Word, Token).
stays_in(Sentence, Node, Token) :- part(Sentence, Word, _, Node), stays_in(Sentence, Word, Token).

% Second: a row with one old word joins that word's token, unless it is given a form. Else a `token` row is a new one.
given_form(Sentence, Word, Form) :- set_attr(Sentence, Word, "mwt_text", Form), Form != none.
named(Sentence, row(First, "token")) :- group_word(Sentence, Word, First, "token"), given_form(Sentence, Word, _).
several_old(Sentence, Row) :- old_member(Sentence, Row, One, _), old_member(Sentence, Row, Other, _), One < Other.
joins(Sentence, Row, Token) :-
    old_member(Sentence, Row, _, Word), Row = row(_, _), stays_in(Sentence, Word, Token),
    not several_old(Sentence, Row), not named(Sentence, Row).
new_token(Sentence, Row) :- member(Sentence, Row, _, _), Row = row(_, "token"), not joins(Sentence, Row, _).
regrouped(Sentence, Word, Token) :- member(Sentence, Row, _, Word), joins(Sentence, Row, Token).
regrouped(Sentence, Word, Row) :- member(Sentence, Row, _, Word), new_token(Sentence, Row).
grouped(Sentence, Word, Token) :- regrouped(Sentence, Word, Token).
grouped(Sentence, Word, Token) :- stays_in(Sentence, Word, Token), not regrouped(Sentence, Word, _).

% Third: a word between two words of a token joins it; of several such tokens, the one that goes on first.
spans(Sentence, Token, Position, To) :-
    grouped(Sentence, Left, Token), grouped(Sentence, Right, Token), at(Sentence, From, Left), at(Sentence, To, Right),
    Position = From+1..To-1.
token_at(Sentence, Position, Token) :- at(Sentence, Position, Word), grouped(Sentence, Word, Token).
token_at(Sentence, Position, Token) :-
    spans(Sentence, Token, Position, To), at(Sentence, Position, Word), not grouped(Sentence, Word, _),
    To <= Other : spans(Sentence, _, Position, Other).

% Fourth: a written mwt_text spells the token that its word is drawn in, or else the one that it was in.
spells_token(Sentence, Word, Token) :-
    given_form(Sentence, Word, _), group_word(Sentence, Word, _, "token"), grouped(Sentence, Word, Token).
spells_token(Sentence, Word, Token) :-
    given_form(Sentence, Word, _), not group_word(Sentence, Word, _, "token"), old_token(Sentence, Word, Token).
token_text(Sentence, Token, Form) :-
    spells_token(Sentence, Word, Token), given_form(Sentence, Word, Form),
    Word <= Other : spells_token(Sentence, Other, Token).

% A unit of the text is a word, or a token that has two or more words side by side.
same_unit(Sentence, Position) :- token_at(Sentence, Position, Token), token_at(Sentence, Position-1, Token).
so_far(Sentence, Position, Position, Form) :-
    at(Sentence, Position, Word), form(Sentence, Word, Form), not same_unit(Sentence, Position).
so_far(Sentence, Start, Position, @join(Text, Form)) :-
    so_far(Sentence, Start, Position-1, Text), same_unit(Sentence, Position), at(Sentence, Position, Word),
    form(Sentence, Word, Form).
unit(Sentence, Start, End, Text) :- so_far(Sentence, Start, End, Text), not same_unit(Sentence, End+1).
range(Sentence, Start, End, Token) :- unit(Sentence, Start, End, _), Start < End, token_at(Sentence, Start, Token).

% A token that has lost a word, or was merged with what is outside it, is spelled by the words that it has.
stale(Sentence, Token) :- old_token(Sentence, Word, Token), del_word(Sentence, Word).
stale(Sentence, Token) :- leaves(Sentence, _, Token).
stale(Sentence, Token) :- stays_in(Sentence, Word, Token), regrouped(Sentence, Word, row(_, _)).
stale(Sentence, Token) :-
    member(Sentence, merged(Into), _, Word), old_token(Sentence, Word, Token),
    member(Sentence, merged(Into), _, Other), not old_token(Sentence, Other, Token).
own_form(Sentence, Token, Form) :- token_text(Sentence, Token, Form).
own_form(Sentence, Token, @value(Sentence, Token, "form")) :-
    line(Sentence, _, token, Token), not stale(Sentence, Token), not token_text(Sentence, Token, _).
own_form(Sentence, Row, @replace(Text, " ", "")) :-
    new_token(Sentence, Row), old_text(Sentence, Row, Text), Text != "", not token_text(Sentence, Row, _).
range_form(Sentence, Start, Form) :- range(Sentence, Start, _, Token), own_form(Sentence, Token, Form).
unit_form(Sentence, Start, Form) :- range_form(Sentence, Start, Form).
unit_form(Sentence, Start, Text) :- unit(Sentence, Start, _, Text), not range_form(Sentence, Start, _).

next_line(Sentence, (Place, Offset, Index, 0), range(Start), Token) :-
    range(Sentence, Start, _, Token), at(Sentence, Start, Word), key(Sentence, Word, (Place, Offset, Index)).
spells(Sentence, range(Start), "id", @join(Start, "-", End)) :- range(Sentence, Start, End, _).
spells(Sentence, range(Start), "form", Form) :- range(Sentence, Start, _, _), unit_form(Sentence, Start, Form).

% ---- Spaces. First: which old word each word now starts or ends with.

moves_end(Sentence, Node, Word) :- pieces(Sentence, Word, "form", Count), part(Sentence, Word, Count, Node).
border(Sentence, start, Into, Word) :- first(Sentence, merged(Into), _, Word).
border(Sentence, end, Into, Word) :- last(Sentence, merged(Into), _, Word).
border(Sentence, (start; end), Word, Word) :-
    old_word(Sentence, Word), not merge_word(Sentence, _, Word), not moves_end(Sentence, _, Word).
border(Sentence, start, Word, Word) :- moves_end(Sentence, _, Word), not merge_word(Sentence, _, Word).
border(Sentence, end, Node, Word) :- moves_end(Sentence, Node, Word).

% A row starts as its first old word did, and ends as its last.
has_old(Sentence, Row) :- old_member(Sentence, Row, _, _), Row = row(_, _).
in_old_row(Sentence, Word) :- has_old(Sentence, Row), member(Sentence, Row, _, Word).
starts(Sentence, Word, Old) :- border(Sentence, start, Word, Old), not in_old_row(Sentence, Word).
ends(Sentence, Word, Old) :- border(Sentence, end, Word, Old), not in_old_row(Sentence, Word).
starts(Sentence, First, Old) :-
    has_old(Sentence, Row), first(Sentence, Row, _, First), old_member(Sentence, Row, Index, Word),
    border(Sentence, start, Word, Old), Index <= Other : old_member(Sentence, Row, Other, _).
ends(Sentence, Last, Old) :-
    has_old(Sentence, Row), last(Sentence, Row, _, Last), old_member(Sentence, Row, Index, Word),
    border(Sentence, end, Word, Old), Index >= Other : old_member(Sentence, Row, Other, _).

% Old neighbours keep their spacing. Between new ones, only punctuation and elisions hold on to their glue.
neighbours(Sentence, Left, Right) :- at(Sentence, Position, Left), at(Sentence, Position+1, Right).
as_before(Sentence, Left) :-
    neighbours(Sentence, Left, Right), ends(Sentence, Left, Old), starts(Sentence, Right, Old+1).
sticks(Sentence, Left) :- as_before(Sentence, Left), ends(Sentence, Left, Old), was_glued(Sentence, Old).
sticks(Sentence, Left) :-
    neighbours(Sentence, Left, _), ends(Sentence, Left, Old), was_glued(Sentence, Old),
    form(Sentence, Left, Form), @is_alphanumeric(Form, -1) = 0.
sticks(Sentence, Left) :-
    neighbours(Sentence, Left, Right), starts(Sentence, Right, Old), was_glued(Sentence, Old-1),
    form(Sentence, Right, Form), @is_alphanumeric(Form, 0) = 0.
sticks(Sentence, Last) :-
    at(Sentence, _, Last), not neighbours(Sentence, Last, _), was_glued(Sentence, Old), not old_word(Sentence, Old+1).

% An edit can decide otherwise: the parts of a word by the separator, or by whether they spell it.
spaced_part(Sentence, Word, Index) :-
    split_word(Sentence, Word, "form", Parts), (Index, Text) = @pieces(Parts, tab),
    not piece(Sentence, Word, "form", Index, Text).
plain_row(Sentence, Row) :- has_old(Sentence, Row), Row = row(_, "parts"), not joins(Sentence, Row, _).
row_spelling(Sentence, Row, Index-1, "") :- plain_row(Sentence, Row), first(Sentence, Row, Index, _).
row_spelling(Sentence, Row, Index, @join(Text, Form)) :-
    row_spelling(Sentence, Row, Index-1, Text), member(Sentence, Row, Index, Word), form(Sentence, Word, Form).
inner(Sentence, Node) :- part(Sentence, Word, Index, Node), part(Sentence, Word, Index+1, _).
inner(Sentence, Word) :-
    plain_row(Sentence, Row), member(Sentence, Row, Index, Word), member(Sentence, Row, Index+1, _).
glued_inner(Sentence, Node) :- part(Sentence, Word, Index, Node), not spaced_part(Sentence, Word, Index).
glued_inner(Sentence, Word) :-
    last(Sentence, Row, Index, _), row_spelling(Sentence, Row, Index, Text), old_text(Sentence, Row, Text),
    member(Sentence, Row, _, Word).

% What a rule writes wins over both.
written(Sentence, Word) :- set_attr(Sentence, Word, ("misc"; "misc.SpaceAfter"), _).
glued(Sentence, Word) :- set_attr(Sentence, Word, "misc.SpaceAfter", "No").
glued(Sentence, Word) :-
    set_attr(Sentence, Word, "misc", Misc), Misc != none, (_, "SpaceAfter=No") = @pieces(Misc, "|"),
    not set_attr(Sentence, Word, "misc.SpaceAfter", _).
glued(Sentence, Word) :- inner(Sentence, Word), glued_inner(Sentence, Word), not written(Sentence, Word).
glued(Sentence, Word) :- sticks(Sentence, Word), not inner(Sentence, Word), not written(Sentence, Word).

% Empty nodes are no part of the text.
respaced(Sentence) :- removed(Sentence, Word), old_word(Sentence, Word).
respaced(Sentence) :- placed(Sentence, Node, _), not is_empty(Sentence, Node).
respaced(Sentence) :- split_word(Sentence, _, _, _).
respaced(Sentence) :- group_word(Sentence, _, _, _).
respaced(Sentence) :- set_attr(Sentence, _, "mwt_text", _).

% SpaceAfter stands on the unit's own line. A word that is new to a token, or was decided on, has none.
unit_line(Sentence, End, Word) :- unit(Sentence, End, End, _), at(Sentence, End, Word).
unit_line(Sentence, End, range(Start)) :- range(Sentence, Start, End, _).
space(Sentence, End, "") :-
    respaced(Sentence), unit(Sentence, _, End, _), at(Sentence, End, Word), glued(Sentence, Word).
space(Sentence, End, " ") :-
    respaced(Sentence), unit(Sentence, _, End, _), at(Sentence, End, Word), not glued(Sentence, Word).
in_range(Sentence, Word, Token) :- range(Sentence, Start, End, Token), at(Sentence, Start..End, Word).
spells(Sentence, Node, "misc.SpaceAfter", "No") :- unit_line(Sentence, End, Node), space(Sentence, End, "").
spells(Sentence, Node, "misc.SpaceAfter", none) :- unit_line(Sentence, End, Node), space(Sentence, End, " ").
spells(Sentence, Word, "misc.SpaceAfter", none) :-
    in_range(Sentence, Word, Token), not old_token(Sentence, Word, Token).
spells(Sentence, Word, "misc.SpaceAfter", none) :- in_range(Sentence, Word, _), written(Sentence, Word).
spells(Sentence, Word, "misc.SpaceAfter", none) :- in_range(Sentence, Word, _), inner(Sentence, Word).

% ---- `# text`, if the sentence has one and no rule wrote it

text_so_far(Sentence, 0, "", "") :-
    respaced(Sentence), @value(Sentence, 0, "comment.text") != "_", not set_attr(Sentence, 0, "comment.text", _).
text_so_far(Sentence, End, @join(Text, Gap, Form), After) :-
    text_so_far(Sentence, Start-1, Text, Gap), unit(Sentence, Start, End, _), unit_form(Sentence, Start, Form),
    space(Sentence, End, After).
spells(Sentence, 0, "comment.text", Text) :- text_so_far(Sentence, End, Text, _), not at(Sentence, End+1, _).
