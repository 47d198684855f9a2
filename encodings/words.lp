% What the operations on words, tokens and enhanced edges claim. Two different values for one place are a conflict.
%
% A new word is named by where it stands: beside(3, 1) is directly after word 3, and beside(3, -1) directly before it.
% So two matches that put a new word in one slot speak of the same word.
%
% Input   add(Sentence, Match, Slot)                         A new word or empty node.
%         move(Sentence, Match, Word, Slot)                  An old word goes there.
%         split(Sentence, Match, Word, Attribute, Parts)     Its form or lemma, cut by tabs. The further parts are
%                                                            new words that all go by the name beside(Word, 1).
%         delete(Sentence, Match, Word)
%         merge(Sentence, Match, Word, Into)
%         group(Sentence, Match, Word, First, Kind)          The word is in one "token" with First, or one of "parts".
%         carry(Sentence, Match, Word, OldHead, NewHead)     The word is taken along.
%         enhance(Sentence, Match, Word, Head, Label)        Adds an enhanced edge.
%         unenhance(Sentence, Match, Word, Head, Label)      Removes one, or with the label "_" all from that head.
%         in_token(Sentence, Word, First)                    The multiword tokens of the input.
% Output  claim(Sentence, Match, Place, Value), for choose.lp.
#defined add/3. #defined move/4. #defined split/5. #defined delete/3. #defined merge/4. #defined group/5.
#defined carry/5. #defined enhance/5. #defined unenhance/5. #defined in_token/3.

% ---- Order: a slot holds one word, and a word that others are placed beside stays where it is

claim(Sentence, Match, slot(Slot), Slot) :- add(Sentence, Match, Slot), not assign(Sentence, Match, Slot, "empty", _).
claim(Sentence, Match, slot(Slot), empty) :- add(Sentence, Match, Slot), assign(Sentence, Match, Slot, "empty", _).
claim(Sentence, Match, slot(Slot), Word) :- move(Sentence, Match, Word, Slot).
claim(Sentence, Match, slot(beside(Word, 1)), parts) :- split(Sentence, Match, Word, _, _).
claim(Sentence, Match, position(Word), Slot) :- move(Sentence, Match, Word, Slot).

anchor(Sentence, Match, Word) :- add(Sentence, Match, beside(Word, _)).
anchor(Sentence, Match, Word) :- move(Sentence, Match, _, beside(Word, _)).
anchor(Sentence, Match, Word) :- split(Sentence, Match, Word, _, _).
anchor(Sentence, Match, (Word; Into)) :- merge(Sentence, Match, Word, Into).
anchor(Sentence, Match, Word) :- group(Sentence, Match, Word, _, _).
claim(Sentence, Match, position(Word), stays) :- anchor(Sentence, Match, Word), not move(Sentence, Match, Word, _).

% ---- Existence: a word cannot go while another match works with it

claim(Sentence, Match, existence(Word), deleted) :- delete(Sentence, Match, Word).
claim(Sentence, Match, existence(Word), Into) :- merge(Sentence, Match, Word, Into).

edits_words(Sentence) :- delete(Sentence, _, _).
edits_words(Sentence) :- merge(Sentence, _, _, _).
uses(Sentence, Match, (Word; Head)) :- edits_words(Sentence), attach(Sentence, Match, Word, Head, _).
uses(Sentence, Match, (Word; Head; Heir)) :- edits_words(Sentence), demote(Sentence, Match, Word, Head, Heir, _).
uses(Sentence, Match, Word) :- edits_words(Sentence), assign(Sentence, Match, Word, _, _).
uses(Sentence, Match, Word) :- anchor(Sentence, Match, Word).
uses(Sentence, Match, Word) :- move(Sentence, Match, Word, _).
uses(Sentence, Match, Head) :- carry(Sentence, Match, _, _, Head).
uses(Sentence, Match, (Word; Head)) :- enhance(Sentence, Match, Word, Head, _).
claim(Sentence, Match, existence(Word), kept) :-
    uses(Sentence, Match, Word), not delete(Sentence, Match, Word), not merge(Sentence, Match, Word, _).

% ---- Tokens

claim(Sentence, Match, token(Word), (First, Kind)) :- group(Sentence, Match, Word, First, Kind).
claim(Sentence, Match, token(Word), parts) :- split(Sentence, Match, Word, _, _).
claim(Sentence, Match, parts(Word, Attribute), Parts) :- split(Sentence, Match, Word, Attribute, Parts).

% Splits and tokens are spelled from a word's old form. So it cannot be merged as well, nor be cut and given a form.
claim(Sentence, Match, token(Into), merged) :- merge(Sentence, Match, _, Into), not group(Sentence, Match, Into, _, _).
claim(Sentence, Match, parts(Word, "form"), whole) :-
    assign(Sentence, Match, Word, "form", _), split(Sentence, _, Word, _, _).

% The form of a token can be written on any of its words.
claim(Sentence, Match, token_form(First), Form) :-
    assign(Sentence, Match, Word, "mwt_text", Form), in_token(Sentence, Word, First),
    not group(Sentence, Match, Word, _, _).

% ---- Edges

claim(Sentence, Match, carried(Word), Head) :- carry(Sentence, Match, Word, _, Head).
claim(Sentence, Match, enhanced(Word, Head, Label), present) :- enhance(Sentence, Match, Word, Head, Label).
claim(Sentence, Match, enhanced(Word, Head, Label), absent) :-
    unenhance(Sentence, Match, Word, Head, Label), Label != "_".
