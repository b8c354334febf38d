package words

// givenNames are common in universities and seldom surnames. After a comma, one of them makes "Ashby,
// Ruth" one person even if another cell says just "Ashby". A name that is missing here costs a note.
var givenNames = SetOf(`
	aaron abdul adam adrian agnes ahmed aisha alan albert alberto alejandro alessandro alex alexander alexandra alice alicia
	alison amanda amelia amina amir amit amy ana anders andrea andreas andrew angela anil anita anja ann anna anne anthony
	antonio arjun arthur barbara beatriz ben benjamin bernard beth betty bill birgit bob brenda brian bruce bruno camille carl
	carla carlos carmen carol caroline catherine charles charlotte chiara chloe chris christian christina christine christopher
	claire clara claudia colin cristina dan daniel daniela david deborah deepa deepak denise dennis diana diane diego dmitri
	donald donna dorothy edward elena elisabeth elizabeth ellen emily emma eric erik esther eva eve fatima felix fernando fiona
	florian francesca francesco françois frank fred gabriel gary geoffrey george gerald giovanni giulia giuseppe grace greg
	hannah hans harry heather heike helen helena henry hiroshi hugh hugo ian ibrahim igor ines ingrid irene irina isabel
	isabelle ivan jack jacob jacques james jan jane janet jason javier jean jeff jeffrey jennifer jenny jens jeremy jessica jill
	jim joan joanna joão joe johan johannes john jonathan jorge josé joseph joshua joyce juan judith julia julian julie jürgen
	karen karin karl kate katherine kathleen katrin keith kenji kenneth kevin klaus lakshmi lars laura lauren lena leo linda
	lisa liz louise luca lucia lucy luis luke manuel marc marco margaret maria marie marina mario mark markus marta martha mary
	matthew matthias maya megan mei melissa michael michel michelle miguel mike mohamed mohammed monica monika muhammad nadia
	nancy naomi natalia natalie neha neil nicholas nick nicola nicolas nicole nina noah nora olga oliver olivia omar oscar pablo
	pamela paola paolo patricia patrick paul paula pedro peter petra philip philippe pierre piotr pooja priya rachel rafael rahul
	raj rajesh ramesh ravi rebecca ricardo richard rita robert roberto roger ronald rosa ruth sabine sally sam samantha samuel
	sandra sanjay sara sarah sean sebastian sergei sharon silvia simon sofia sonia sophia sophie stefan stephanie stephen steve
	steven sue sunil sunita suresh susan susanne sven tanya teresa thomas tim timothy tina tobias tom tony ursula uwe valerie
	vera victor victoria vijay vincent vladimir walter wei wendy william wolfgang yasmin yuki yusuf zoe`)
