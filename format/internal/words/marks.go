package words

import (
	"slices"
	"strings"
	"unicode"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
)

// What people write in a cell in place of a name or a figure.

var (
	yes = SetOf("yes y true x ja j oui vrai si sim tak wahr verdadero vero да 是")
	no  = SetOf("no n false nein non faux não nee nie falsch falso нет 否")

	everything = SetOf("all any each every everyone everybody common alle jede jeder tous toutes chaque todos todas tutti tutte все 全部")
	wholes     = SetOf("day days week time times period periods slots course courses room rooms teacher teachers staff " +
		"curriculum curricula group groups programmes programs sections semesters years students")

	vacancies = SetOf("tba tbd tbc tobeannounced tobeadvised tobearranged tobeassigned tobeconfirmed tobedecided tobedetermined " +
		"tobenamed tobeallocated tobeallotted tobeappointed tobehired notdecided undecided notallocated unallocated notknown notset " +
		"staff stafftba tbastaff nn nomennominandum na none nil null nobody noteacher unknown vacant vacancy unassigned notassigned " +
		"notyetassigned notallotted pending newhire newfaculty offen unbesetzt àdéfinir àdéterminer àpourvoir porasignar pordefinir " +
		"pordeterminar sinasignar dadefinire daassegnare adefinir 待定 未定")
	roomless = SetOf("none noroom online remote virtual zoom offsite offcampus keiner kein enligne distanciel enlínea")

	totals = SetOf("total totals subtotal grandtotal sum average overall gesamt summe insgesamt totale totaal totaux somme suma razem итого всего 合计 总计 合計")
	summed = SetOf("grand sub of for the all no number hours periods lectures credits students seats capacity rooms courses " +
		"semester sem year term week weekly per load i ii iii iv v vi vii viii général general")

	footnote = lazy.Regexp(`(?i)^(?:[*†‡※]|#\s|(?:notes?|n\.?b\.?|remarks?|source|legend|key|hinweis|anmerkung|remarque|nota)\s*[:–-]|` +
		`(?:n\.b\.|nb|last updated|updated|revised|(?:prepared|approved|checked|compiled) by|printed on|signature|signed)[\s:]|page \d+ of \d+$)`)
	failure = lazy.Regexp(`^(?:#[¡¿]?[\p{Lu}_]{3,}[\p{Lu}/0]*[!?]|#N/[ADB]|#NV|#Н/Д|#GETTING_DATA|#{3,}|Err:\d{3})$`)
)

// Flag reads a yes or a no. An empty text is no.
func Flag(text string) (value, ok bool) {
	if Numeric(text) {
		number, err := Number(text)
		return number == 1, err == nil && (number == 0 || number == 1)
	}
	value = yes.Has(text) || slices.Contains([]string{"✓", "✔", "☑", "✅", "√", "×"}, text)
	return value, value || no.Has(text) || Nothing(text)
}

// Nothing reports whether a text is empty or a dash.
func Nothing(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r != '-' && r != '–' && r != '—' && r != '−' && r != '_' && r != ' ' })
}

// All reports whether a text means every one, as "all", "*" and "each teacher" do.
func All(text string) bool {
	if len(text) > maxQuoted || strings.ContainsFunc(strings.TrimSuffix(text, "."), func(r rune) bool { return r != ' ' && !unicode.IsLetter(r) }) {
		return text == "*"
	}
	keys := Keys(text)
	return len(keys) > 0 && everything[keys[0]] && (len(keys) == 1 || len(keys) == 2 && wholes[keys[1]])
}

// Vacant reports whether a text stands for something that is not known yet, as "TBA" and "?" do.
func Vacant(text string) bool {
	before, _, _ := strings.Cut(text, "(") // as in "TBA (new post)"
	return text == "" || vacancies.Has(before) || Nothing(strings.Trim(text, "?."))
}

var standIns = SetOf("tba tbd tbc nn staff guest visiting adjunct external vacant new")

// StandIn reports whether a name may be a post, such as "TBA 2" or "Guest lecturer", and not a person.
func StandIn(name string) bool {
	keys := Keys(name)
	return len(keys) > 0 && standIns[strings.TrimRight(keys[0], "0123456789")]
}

// Roomless reports whether a text says that no room is needed.
func Roomless(text string) bool { return roomless.Has(text) }

// Ditto reports whether a text stands for the cell above.
func Ditto(text string) bool {
	return len(text) <= len("same as above") &&
		slices.Contains([]string{`"`, `''`, `”`, `〃`, "-do-", "- do -", "ditto", "idem", "same as above"}, strings.ToLower(text))
}

// Total reports whether a text heads a row of totals, as "Total seats" does and "Total Quality" does not.
func Total(text string) bool {
	keys := Keys(text[:min(len(text), maxQuoted)])
	counts := len(keys) > 2 && (keys[0] == "number" || keys[0] == "no") && keys[1] == "of"
	return (counts || slices.ContainsFunc(keys, totals.Has)) &&
		!slices.ContainsFunc(keys, func(key string) bool { return !totals[key] && !summed[key] && !Numeric(key) })
}

// MentionsTotal reports whether any word of a text is such as Total.
func MentionsTotal(text string) bool {
	return slices.ContainsFunc(Keys(text[:min(len(text), maxQuoted)]), totals.Has)
}

// Footnote reports whether a text begins as a footnote does.
func Footnote(text string) bool { return len(text) > 1 && footnote().MatchString(text) }

// Divider reports whether a text is a line drawn with dashes or the like.
func Divider(text string) bool { return len(text) > 2 && strings.Trim(text, "-=_~`") == "" }

// Sentence reports whether a text reads as a remark, and not as a name.
func Sentence(text string) bool {
	const fewest, beyondDoubt = 4, 8
	count := len(strings.Fields(text))
	return !strings.ContainsAny(text, ";") && (count >= beyondDoubt || count >= fewest && strings.ContainsAny(text[len(text)-1:], ".!"))
}

var stages = SetOf("semester sem year term level stage trimester semestre année año ano anno jahr")

// Stage reports whether a text is such as "Semester 3" or "First year".
func Stage(text string) bool {
	const longest = 5
	keys := Keys(text)
	return len(keys) > 1 && len(keys) <= longest && !Footnote(text) && slices.ContainsFunc(keys, stages.Has)
}

// Failure reports whether a text is what a spreadsheet shows for a formula that failed.
func Failure(text string) bool {
	return text != "" && (text[0] == '#' || text[0] == 'E') && failure().MatchString(text)
}

var (
	laboratory = lazy.Regexp(`(?i)labs?(\b|[_\d])|(\b|_)labor|labor(atory|e)?\b|practical|prakti|pr[aá][ct]+i[cq]|workshop|studio|atelier|^(p|pr|tp)$|实验`)
	tutorial   = lazy.Regexp(`(?i)^(t|td|tut\w*|exercises?|recitation|discussion|seminars?|[üu]bung(en)?|travaux dirig[ée]s)\.?$`)
	lecture    = lazy.Regexp(`(?i)^(l|cm|th|lec|lect|lectures?|theory|vorlesung|cours|teor[ií]a|class|regular|normal|standard|general)\.?([ _]?(room|hall|theatre|theater))?$`)
)

// Laboratory reports whether a kind of room or class is a practical one.
func Laboratory(text string) bool { return laboratory().MatchString(text) }

// Tutorial reports whether a kind of class is a tutorial.
func Tutorial(text string) bool { return tutorial().MatchString(text) }

// Lecture reports whether a kind of room or class is the ordinary one.
func Lecture(text string) bool { return lecture().MatchString(text) }
