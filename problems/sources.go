package problems

// Where the problems were published. docs/problems.md has the full references.
const (
	ansaryPanda     = "Ansary and Panda (2015), A modified quasi-Newton method for vector optimization problem"
	binhKorn        = "Binh and Korn (1996), An evolution strategy for the multiobjective optimization"
	chenTangYang    = "Chen, Tang and Yang, Generalized conditional gradient methods for multiobjective composite optimization problems with Hölder condition"
	debEtAl         = "Deb, Thiele, Laumanns and Zitzler (2005), Scalable test problems for evolutionary multiobjective optimization"
	dumitrescuEtAl  = "Dumitrescu, Grosan and Oltean (2000), A new evolutionary approach for multiobjective optimization"
	farina          = "Farina (2002), A neural network based generalized response surface multiobjective evolutionary algorithm"
	fliegeEtAl      = "Fliege, Graña Drummond and Svaiter (2009), Newton's method for multiobjective optimization"
	fonsecaFleming  = "Fonseca and Fleming (1995), An overview of evolutionary algorithms in multiobjective optimization"
	hillermeier     = "Hillermeier (2001), Generalized homotopy approach to multiobjective optimization"
	ikedaEtAl       = "Ikeda, Kita and Kobayashi (2001), Failure of Pareto-based MOEAs: does non-dominated really mean near to optimal?"
	ishibuchiMurata = "Ishibuchi and Murata (1998), A multi-objective genetic local search algorithm and its application to flowshop scheduling"
	jinEtAl         = "Jin, Olhofer and Sendhoff (2001), Dynamic weighted aggregation for evolutionary multi-objective optimization"
	lovison         = "Lovison (2011), Singular continuation: generating piecewise linear approximations to Pareto sets via global analysis"
	maoEtAl         = "Mao, Hirasawa, Hu and Murata (2000), Genetic symbiosis algorithm for multiobjective optimization problem"
	molyneauxEtAl   = "Molyneaux, Favrat and Leyland (2001), A new clustering evolutionary multi-objective optimisation technique"
	moreEtAl        = "Moré, Garbow and Hillstrom (1981), Testing unconstrained optimization software" + inMita
	preussEtAl      = "Preuss, Naujoks and Rudolph (2006), Pareto set and EMOA behavior for simple multimodal multiobjective functions"
	sefriouiEtAl    = "Sefrioui and Perlaux (2000), Nash genetic algorithms: examples and applications"
	sochaEtAl       = "Socha and Kisiel-Dorohinicki (2002), Agent-based evolutionary multiobjective optimisation"
	stadlerDauer    = "Stadler and Dauer (1992), Multicriteria optimization in engineering: a tutorial and survey"
	toint           = "Toint (1983), Test problems for partially separable optimization and results for the routine PSPMIN" + inMita
	valenzuelaEtAl  = "Valenzuela-Rendón and Uresti-Charre (1997), A nongenerational genetic algorithm for multiobjective optimization"
	vanVeldhuizen   = "Van Veldhuizen (1999), doctoral thesis" + inHuband
	zitzlerDeb      = "Zitzler, Deb and Thiele (2000), Comparison of multiobjective evolutionary algorithms: empirical results"
	zitzlerLaumanns = "Zitzler, Laumanns and Thiele (2001)" + inHuband

	inHuband = "; as given by Huband, Hingston, Barone and While (2006)"
	inMita   = "; made multiobjective by Mita, Fukuda and Yamashita (2019)"
)
