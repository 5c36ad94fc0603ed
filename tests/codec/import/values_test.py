"""Values from tables, weights and attributes, as --values, --repeats and --count keep them."""
import json
import unittest

from outcomes import OutcomeTest

RATINGS = "source,target,rating,time\n1,2,4,100\n2,3,-1,200\n"


class ValuesTest(OutcomeTest):
    def compress(self, files, options, status=0):
        """What it said on standard error. One text stands for a file of its own."""
        files = files if isinstance(files, dict) else {"input": files}
        self.write(files)
        words = options.split() if isinstance(options, str) else options
        return self.hyperfast("compress", *files, *words, "-o", "g.hfg", "--embedder", "input",
                              "--threads", 1, status=status).stderr

    def reads(self, files, options, arcs, saying=""):
        """`arcs` has a | between arcs, and a space before each target and value."""
        with self.subTest(files=files, options=options):
            self.assertIn(saying, self.compress(files, options))
            lines = self.hyperfast("decompress", "g.hfg").stdout.splitlines()
            found = "|".join(line.replace("\t", " ") for line in lines if line[0] != "#")
            self.assertEqual(found, arcs)

    def refuses(self, files, options, *sayings, status=1):
        with self.subTest(files=files, options=options):
            said = self.compress(files, options, status)
            for saying in sayings:
                self.assertIn(saying, said)

    def types(self):
        info = json.loads(self.hyperfast("info", "g.hfg", "--json").stdout)
        return {column["name"]: column["type"] for column in info["columns"]}


class OptionsTest(ValuesTest):
    def test_bad_ones_are_refused_before_anything_is_read(self):
        for options, cause in {
            "--values a,,b": "NAME[=COLUMN]", "--values a=": "NAME[=COLUMN]",
            "--values =3": "NAME[=COLUMN]", "--values a=0": "from 1", "--values a=513": "512",
            "--values a:flaot": "'flaot'", "--values a=3:int": "'int'", "--values a,a=4": "twice",
            "--values a,b,c,d,e,f,g,h,i": "at most 8", "--values a<b": "a<b",
            "--values -a": "-a", "--values a --count a": "'a'", "--count a!": "a!",
            "--values a --repeats mean": "'mean'", "--values a --repeats b=sum": "'b'",
            "--values a --repeats sum,min": "two rules",
            "--values a --repeats a=sum,a=min": "two rules",
        }.items():
            with self.subTest(options):
                done = self.hyperfast("compress", "absent", "-o", "g", *options.split(), status=2)
                self.assertIn(cause, done.stderr.replace('"', "'"))

    def test_a_type_overrides_detection(self):
        self.compress(RATINGS, "--values rating,a=rating:label,b=3:float,time:decimal --count n")
        self.assertEqual(self.types(), {"rating": "integer", "a": "label", "b": "float",
                                        "time": "decimal", "n": "integer"})

    def test_repeats(self):
        table = "source,target,a,b\n1,2,5,1\n2,1,7,7\n1,2,2,3\n1,2,4,2\n"
        for rule, values in {"first": "5 1", "last": "4 2", "sum": "11 6", "min": "2 1",
                             "max": "5 3", "sum,b=max": "11 3", "a=last,b=first": "4 1"}.items():
            self.reads(table, "--values a,b --repeats " + rule, f"1 2 {values}|2 1 7 7")
        self.refuses(table, "--values a", "--repeats")
        self.reads(table, "--count n", "1 2 3|2 1 1", "--values a,b")
        self.reads(table, "--repeats sum", "1 2|2 1", "does nothing without --values")

    def test_a_count_needs_no_values_in_any_format(self):
        self.reads("1 2\n" * 3000 + "2 a\n" * 2, "--count n", "1 2 3000|2 a 2")
        self.reads("1 2 2 3\n2 3\n", "--count n --format adjlist", "1 2 2|1 3 1|2 3 1")
        self.reads("1 2\n2 1\n3 3\n", "--count n --undirected", "1 2 2|2 1 2|3 3 1")
        self.reads("graph [ node [ id 1 ] node [ id 2 ]" + " edge [ source 1 target 2 ]" * 2 + "]",
                   "--count n", "1 2 2|2 1 2")


class TablesTest(ValuesTest):
    def test_by_name_or_number(self):
        self.reads(RATINGS, "--values time,rating", "1 2 100 4|2 3 200 -1", "time in column 4")
        self.reads(RATINGS, "--values r=Rating,t=4", "1 2 4 100|2 3 -1 200")
        self.reads("from,to,W,w\n1,2,3,4\n", "--values w,W", "1 2 4 3")
        self.reads(":START_ID,:END_ID,since:int,:TYPE\n1,2,1999,KNOWS\n",
                   "--values since,kind=:TYPE", "1 2 1999 KNOWS")
        self.reads("# from to cost\n1 2 7\n", "--values cost", "1 2 7")
        self.reads("1 2 7\n2 3 8\n", "--values length", "1 2 7|2 3 8")
        self.reads('"from" "to" "w"\n"1" 5 6 7\n"2" 6 7 8\n', "--values w", "5 6 7|6 7 8")
        self.reads("1 2 7\n", "--values w=3 --bipartite --undirected", "L1 R2 7|R2 L1 7")
        self.reads('who,w,whom\na,1,"[b, c]"\nb,2,[c]\n',
                   "--values w --format adjlist --columns who,whom", "a b 1|a c 1|b c 2")

    def test_values_are_no_ends_and_settle_which_those_are(self):
        for table, options, arcs in [
            ("a b uses\nb c likes\n", "--values kind=3", "a b uses|b c likes"),
            ("a uses b\nb likes c\n", "--values kind=2", "a b uses|b c likes"),
            ("1385982020 1 2\n1385982040 1 3\n1385982040 2 3\n", "--values at=1",
             "1 2 1385982020|1 3 1385982040|2 3 1385982040"),
            ("drug,effect,gene\nx,up,g\ny,down,h\n", "--values effect", "x g up|y h down"),
            ("from,to,user1,user2\n2001,2005,a,b\n2002,2003,b,c\n", "--values from,to",
             "a b 2001 2005|b c 2002 2003"),
        ]:
            self.refuses(table, "", "cannot tell")
            self.reads(table, options, arcs)
        self.reads("My drugs\ndrug,gene,effect\nx,g,up\n", "--values effect", "x g up")
        self.refuses(RATINGS, "--values target", "holds the arcs' targets")
        self.reads(RATINGS, "--values target --columns 1,2", "1 2 2|2 3 3")

    def test_missing_cells(self):
        self.reads("source,target,a,b\n1,2,,5\n1,3,0\n1,4\n1,5,NA,\\N\n", "--values a,b",
                   "1 2  5|1 3 0 |1 4  |1 5  ")
        self.reads("a b\nb c uses\n", "--values kind=3", "a b |b c uses")
        self.reads("source,target,w\n1,,5\n1,2,\n", "--values w --skip-missing", "1 2 ")

    def test_quotes_and_guards(self):
        self.reads("source,target,note\n1,2,\"a, \"\"b\"\"\"\n1,3,'=SUM(A1)\n1,4,'tis\n",
                   "--values note", "1 2 a, \"b\"|1 3 =SUM(A1)|1 4 'tis")

    def test_decimal_commas(self):
        self.reads("source;target;w;note\n1;2;0,5;1,5\n1;3;-1,5;a\n1;4;;b\n", "--values w,note",
                   "1 2 0.5 1,5|1 3 -1.5 a|1 4  b", "commas in the numbers of 'w'")
        self.reads("source;target;w\n1;2;0,5\n", "--values w:label", "1 2 0,5")
        self.refuses("source;target;w\n1;2;0,5\n1;3;1.234\n", "--values w", "line 3", "thousands")
        grouped = "source;target;w;n\n1;2;0,5;1.200\n"
        self.refuses(grouped, "--values w,n", "line 2", "add :decimal to n")
        self.reads(grouped, "--values w,n:decimal", "1 2 0.5 1.2")
        self.reads(grouped, "--values n", "1 2 1.2", "if it groups thousands")
        tabs = "source\ttarget\tw\n1\t2\t1,234\n"
        self.reads(tabs, "--values w", "1 2 1,234", "add :decimal to w")
        self.reads(tabs, "--values w:decimal", "1 2 1.234")

    def test_a_cell_that_does_not_fit_has_its_file_and_line(self):
        rows = "source,target,w\n" + "".join(f"{i},{i + 1},{i}\n" for i in range(2000))
        self.refuses({"a.csv": rows, "b.csv": "source,target,w\n7,9,1\n9,7,heavy\n"}, "--values w",
                     "b.csv, line 3", "heavy")
        self.refuses("source,target,w\n1,2,3\n1,3,0.5\n", "--values w:integer", "input, line 3")
        self.refuses(f"source,target,w\n1,2,{'x' * 4097}\n", "--values w", "line 2", "too long")

    def test_a_column_that_is_not_there(self):
        there = "'rating' (column 3), 'time' (column 4)"
        self.refuses(RATINGS, "--values weight", "'weight'", there)
        self.refuses(RATINGS, "--values 3", "as in weight=3")
        self.refuses(RATINGS, "--values w=5", "column 5", there)
        self.refuses("1 2 3 100\n2 3 4 200\n", "--values rating,time", "column 3, column 4",
                     "rating=3")
        self.refuses("1 2 3\n2 3 4\n", "--values w=4", "column 4", "only column 3")
        self.refuses("1 2\n2 3\n", "--values weight", "nothing beside their ends")
        self.refuses("1 2 3\n", "--values weight --format adjlist", "nothing beside their ends")
        self.refuses({"a.csv": RATINGS, "b.csv": "source,target\n5,6\n"}, "--values time", "b.csv")

    def test_several_files(self):
        self.reads({"a.csv": RATINGS, "b.csv": "time,target,source\n7,6,5\n", "c.csv": "8,7,6\n"},
                   "--values time", "1 2 100|2 3 200|5 6 7|6 7 8")
        self.reads({"edges.csv": RATINGS, "nodes.csv": "id,name\n1,z\n2,y\n3,x\n"},
                   "--values rating --labels", "y x -1|z y 4")

    def test_the_notice_has_an_example_that_works(self):
        for table, example in {
            RATINGS: "rating,time", "1 2 0.5\n": "weight=3", "1 2 5 6\n": "column3=3,column4=4",
            "source,target,Length (km)\n1,2,3\n": "Length_km=3",
            "source,target,a,a\n1,2,3,4\n": "a,column4=4", "% asym\n% 1 2 2\n1 2 5\n": "weight=3",
            ",source,target,w\n0,a,b,1\n": "w",
            "source,target,type\n1,2,uses\n": "type", "1 2 {'weight': 3}\n": "weight",
        }.items():
            self.assertIn(f"are ignored; --values {example} keeps them", self.compress(table, ""))
            self.assertNotIn("ignored", self.compress(table, "--values " + example))
        self.assertIn("adding time to --values", self.compress(RATINGS, "--values rating"))
        self.assertNotIn("ignored", self.compress("source,target,type\n1,2,Directed\n", ""))

    def test_networkx_dictionaries(self):
        table = ("1 2 {'weight': 3, 'tags': ['a', '}'], 'kind': 'it\\'s, \\xe9'}\n1 3 {}\n"
                 "1 4 {'kind': None, 'weight': np.int64(5)}\n")
        self.reads(table, "--values weight,kind", "1 2 3 it's, é|1 3  |1 4 5 ", "adding tags to")
        self.refuses(table, "--values cost", "'weight', 'tags', 'kind'")
        self.refuses(table + "1 5 {'weight': 3\n", "--values weight", "line 4", "no dictionary")

    def test_dense_matrices(self):
        self.reads(",a,b\na,0,2\nb,true,0\n", "--values length", "a b 2|b a 1")
        self.reads("0;0,5\n1,5;0\n", "--values w=3 --format matrix", "0 1 0.5|1 0 1.5")
        self.reads(",a,b\na,0,2\nb,1,0\n", "", "a b|b a", "--values weight keeps")
        self.refuses(",a,b\na,0,2\nb,1,0\n", "--values a,b --format matrix", "'weight' (column 3)")


class FormatsTest(ValuesTest):
    def test_matrix_market(self):
        for kind, entries, options, arcs in [
            ("coordinate real general", "2 2 2\n1 2 0.5\n2 1 -1.5e0", "w", "1 2 0.5|2 1 -1.5"),
            ("coordinate integer general", "1 2 2\n1 1 0\n1 2 7", "w=3", "L1 R1 0|L1 R2 7"),
            ("coordinate integer symmetric", "2 2 2\n1 1 4\n2 1 3", "w --repeats sum",
             "1 1 4|1 2 3|2 1 3"),
            ("coordinate integer skew-symmetric", "3 3 2\n2 1 3\n3 1 -4", "w",
             "1 2 -3|1 3 4|2 1 3|3 1 -4"),
            ("coordinate integer skew-symmetric", "2 2 1\n2 1 3", "w --directed", "2 1 3"),
            ("coordinate complex hermitian", "2 2 1\n2 1 3 +4", "real,im=4", "1 2 3 -4|2 1 3 4"),
            ("array integer general", "2 2\n0\n5\n6\n0", "w", "1 2 6|2 1 5"),
            ("array integer skew-symmetric", "2 2\n5", "w", "1 2 -5|2 1 5"),
        ]:
            self.reads(f"%%MatrixMarket matrix {kind}\n{entries}\n", "--values " + options, arcs)
        banner = "%%MatrixMarket matrix coordinate "
        self.refuses(banner + "pattern general\n2 2 1\n1 2\n", "--values w", "nothing beside")
        self.refuses(banner + "complex general\n2 2 1\n1 2 3 4\n", "--values w", "'imaginary'")

    def test_metis_lists_each_edge_twice_but_it_counts_once(self):
        options = "--format metis --values w --repeats sum --count n"
        for direction in "", " --undirected":
            self.reads("3 2 011\n9 2 5\n9 1 5 3 6\n9 2 6\n", options + direction,
                       "1 2 5 1|2 1 5 1|2 3 6 1|3 2 6 1")
        self.reads("2 1 1\n2 5\n\n", options + " --undirected", "1 2 5 1|2 1 5 1")
        self.refuses("2 1 010\n9 2\n9 1\n", options, "nothing beside")

    def test_dimacs(self):
        self.reads("p sp 3 2\na 1 2 7\na 2 3 8\n", "--values length", "1 2 7|2 3 8")
        self.reads("p edge 3 2\ne 1 2 7\ne 2 3\n", "--values w=3", "1 2 7|2 1 7|2 3 |3 2 ")
        self.reads("p min 2 1\nn 1 4\na 1 2 0 4 9\n", "--values cost,capacity", "1 2 9 4",
                   "adding low to")

    def test_pajek(self):
        head = "*Vertices 3\n1 c\n2 b\n3 a\n"
        self.reads(head + "*Arcs\n1 2 5\n1 3\n*Edges\n2 3 6\n*Arcslist\n3 1\n", "--values w",
                   "1 2 5|1 3 |2 3 6|3 1 |3 2 6")
        self.reads(head + "*Matrix\n0 1 0\n0 0 4\n0 0 0\n", "--values w --labels", "b a 4|c b 1")
        marked = head + '*Arcs\n1 2 5 c Blue l "a b"\n1 3 6\n2 3 l x\n'
        self.reads(marked, "--values weight,kind=l", "1 2 5 a b|1 3 6 |2 3  x", "adding c to")
        self.reads(marked, "--values c", "1 2 Blue|1 3 |2 3 ")
        self.refuses(head + "*Arcs\n1 3 6\n1 2 5 c Blue\n", "--values c", "line 7", "c=c")

    def test_gml(self):
        nodes = 'graph [ node [ id 1 label "z" value 9 ] node [ id 2 label "y" ]\n'
        graph = nodes + ('edge [ value 2 source 1 target 2 kind "a &amp; b" graphics [ x 1 ] ]\n'
                         "edge [ source 2 target 2 ] ]\n")
        self.reads(graph, "--values w=value,kind --labels", "y y  |y z 2 a & b|z y 2 a & b")
        self.reads(graph, "", "1 2|2 1|2 2", "--values value,kind keeps")
        self.refuses(graph, "--values weight", "'value', 'kind'", "weight=value")
        self.refuses(nodes + "edge [ source 1 target 2 w 1 w 2 ] ]", "--values w", "twice")
        self.refuses(nodes + "edge [ w x\nsource 1\ntarget 2 ] ]", "--values w:integer", "line 2")

    def test_graphml(self):
        graph = """<graphml>
            <key id="n" for="node" attr.name="weight"><default>8</default></key>
            <key id="d0" for="edge" attr.name="weight" attr.type="long"><default>1</default></key>
            <key id="d1" for="edge" attr.name="weight" attr.type="double"/>
            <key id="d2" attr.name="kind" attr.type="string"/>
            <graph edgedefault="directed"><node id="a"><data key="n">9</data></node>
            <edge source="a" target="b"><data key="d0">
              5 </data><data key="d2">x &amp; y</data></edge>
            <edge source="a" target="c"><data key="own">7</data></edge>
            <edge source="b" target="c" directed="false"><data key="d1">6</data></edge>
            </graph></graphml>"""
        self.reads(graph, "--values weight,kind", "a b 5 x & y|a c 1 |b c 6 |c b 6 ", "adding own")
        self.reads(graph, "--values w=d1,own", "a b  |a c  7|b c 6 |c b 6 ")
        self.refuses(graph, "--values cost", "only 'weight', 'kind', 'own'")
        self.refuses(graph, "--values kind:float", "line 8")


class ExportsTest(ValuesTest):
    def assert_reads_back(self, form, values):
        before = self.hyperfast("decompress", "g.hfg").stdout, self.types()
        self.hyperfast("decompress", "g.hfg", "--format", form, "-o", "export")
        self.compress((self.folder / "export").read_bytes(), "--values " + values)
        self.assertEqual((self.hyperfast("decompress", "g.hfg").stdout, self.types()), before, form)

    def test_tables_read_back(self):
        labels = ["=1+1", "'=x", "-5", "a,b;c", 'say "so"', " padded ", "two\nlines", "tab\there",
                  "#tag", "NA", "{'a': 1}", "1,5", "é", "", "'", "\\"]
        rows = ['n{},n{},"{}",{},{},{}\n'.format(
            i, i + 1, label.replace('"', '""'), i - 3.25, "" if i % 3 else 1e-300 * i,
            f"2020-01-{i + 1:02}T10:00:00.5Z") for i, label in enumerate(labels)]
        self.compress("source,target,note,d,f,at\n" + "".join(rows) + 'alone,""\n',
                      "--values note,d,f,at")
        self.assert_reads_back("csv", "note,d,f,at")
        self.assert_reads_back("tsv", "note,d,f,at")
        self.assert_reads_back("edges", "note=3,d=4,f=5,at=6")

    def test_a_weight_reads_back(self):
        for table in "a b 3\nb c -4\n", "5 6 0.5\n6 5 0\n", "1 2 3\n2 3 1\n3 1 2\n":
            self.compress(table, "--values w=3")
            for form in "mtx", "edges":
                self.assert_reads_back(form, "w=3")


if __name__ == "__main__":
    unittest.main()
