% What replay.py runs together with a stage's rules/*.lp, shared.lp and tables.lp.
%
% Input   basic(Sentence, Word, Head, Label), word/2 for an empty node, attribute/4 for columns and keys.
%         entry(Sentence, Node, Index, Head, Label)   An entry of DEPS.
%         reads(Name)     The programs mention this text.
%         asks(Lookup)    They look this up in a table.
% Output  The operations of shared.lp, and
%         uncovered(Lookup)                 No table has the answer, which only an edited program can bring about.
%         violation(Sentence, Name, Message), from forbid/*.lp.

% ---- The facts of facts.lp that follow from the others

word(Sentence, Word) :- basic(Sentence, Word, _, _).
edge(Sentence, Head, Word, Label) :- basic(Sentence, Word, Head, Label), Head > 0.

% To save time, the outcome is worked out only for the words that a match touches and those above them. Any new cycle
% is among those. A word that goes can leave any other word an orphan.
touched(Sentence, (Word; Head)) :- attach(Sentence, _, Word, Head, _).
touched(Sentence, Word) :- relabel(Sentence, _, Word, _).
touched(Sentence, (Word; Head; Heir)) :- demote(Sentence, _, Word, Head, Heir, _).
touched(Sentence, (Word; New)) :- carry(Sentence, _, Word, _, New).
touched(Sentence, Word) :- edits_words(Sentence), basic(Sentence, Word, _, _).
touched(Sentence, Head) :- attached(Sentence, _, Head, _).
attached(Sentence, Word, Head, Label) :- touched(Sentence, Word), basic(Sentence, Word, Head, Label).

enhanced_edge(Sentence, Head, Node, Label, (Node, Index)) :- entry(Sentence, Node, Index, Head, Label), Head > 0.
enhanced_edge(Sentence, Head, Node, Label) :- enhanced_edge(Sentence, Head, Node, Label, _).
label(Sentence, Edge, Label) :- enhanced_edge(Sentence, _, _, Label, Edge).
attribute(Sentence, Node, "eroot", Label) :-
    entry(Sentence, Node, Index, 0, Label), Index <= Other : entry(Sentence, Node, Other, 0, _).

looked_at(Sentence) :- sentence(Sentence), reads("line"; "is_mwt"; "is_first_mwt"; "mwt_text").
spaces_matter(Sentence) :- sentence(Sentence), reads("after").
attribute(Sentence, Node, "line", @join(Place)) :- reads("line"), word(Sentence, Node), line(Sentence, Place, _, Node).

comment(Sentence, Name, @value(Sentence, 0, Name)) :- is_comment(Name), sentence(Sentence).
is_comment(Name) :- reads(Name), ("", Key) = @cut(Name, "comment."), Key != "".
attribute(Sentence, Node, Name, Value) :- comment(Sentence, Name, Value), Value != "_", word(Sentence, Node).

seen(Sentence, Node) :- word(Sentence, Node), looked_at(Sentence).
in_token(Sentence, Word, First) :- old_token(Sentence, Word, token(First, _)).
attribute(Sentence, Word, "mwt_text", @value(Sentence, Token, "form")) :- old_token(Sentence, Word, Token).
attribute(Sentence, Word, "is_mwt", "true") :- in_token(Sentence, Word, _).
attribute(Sentence, Word, "is_mwt", "false") :- seen(Sentence, Word), not in_token(Sentence, Word, _).
attribute(Sentence, Word, "is_first_mwt", "true") :- in_token(Sentence, Word, Word).
attribute(Sentence, Word, "is_first_mwt", "false") :- seen(Sentence, Word), not in_token(Sentence, Word, Word).

runs_on(Sentence, Word) :- old_token(Sentence, Word, token(_, Last)), Word < Last.
runs_on(Sentence, Word) :- old_token(Sentence, Word, Token), no_space_after(Sentence, Token).
runs_on(Sentence, Word) :- seen(Sentence, Word), no_space_after(Sentence, Word), not in_token(Sentence, Word, _).
attribute(Sentence, Word, "after", "") :- runs_on(Sentence, Word).
attribute(Sentence, Word, "after", " ") :- seen(Sentence, Word), not runs_on(Sentence, Word).

% ---- A missing row means "no" only for a value that the table was made for

covered(Table, Value) :- asks(accepts(Table, Value); derived(Table, Value)), tried(Table, Source), met(Source, Value).
covered(number, Text) :- asks(number(Text)), tried(number, Source), met(Source, Text).
covered(whole, Text) :- asks(whole(Text)), tried(whole, Source), met(Source, Text).
uncovered(accepts(Test, Value)) :- asks(accepts(Test, Value)), not covered(Test, Value), not accepts(Test, Value).
uncovered(derived(Function, Text)) :-
    asks(derived(Function, Text)), not covered(Function, Text), not derived(Function, Text, _).
uncovered(number(Text)) :- asks(number(Text)), not covered(number, Text), not number(Text, _).
uncovered(whole(Text)) :- asks(whole(Text)), not covered(whole, Text), not whole(Text, _).
uncovered(joined(Parts)) :- asks(joined(Parts)), not joined(Parts, _).

% A broken `forbid` is shown, and does not take the answer away.
report_only.

#show uncovered/1. #show violation/3.
