use super::Grammar;

// Each `;` may as well be the end of a line.
pub(super) static GRAMMAR: Grammar = Grammar {
    program: "struct point ; var x = 5 , y = null ; function twice ( ) ; return x * 2 ; end ; end ; \
        class marker extends point ; function twice ( ) override ; return 2 ; end ; end ; \
        var a = 3 , a_rather_long_name = 4 , p = new point , items = { 1 , 2 } ; \
        var table = { \"k\" : 6 } . to_hash_map ( ) ; \
        function apply ( x , f ) ; return f ( x ) ; end ; \
        function either ( c , x , y ) ; if c ; return x ; end ; return y ; end ; \
        function work ( given ) ; var v§ = given ; <declared> <stmt> \
        if <test> ; return <any> ; end ; <stmt> return <local> ; end ; \
        <end-of-scope> var v§ = null ; <declared> <stmt> v§ = work ( <any> ) ; <stmt> \
        system . out . println ( { a , work ( v§ ) } ) ;",
    numbers: &[
        "a",
        "1",
        "a_rather_long_name",
        "p . x",
        "p . twice ( )",
        "( new marker ) . twice ( )",
        "items [ 1 ]",
        "table [ \"k\" ]",
        "\"温度，传感器\" . size",
        "( a -- )",
        "<num> + <num> - <num>",
        "<num> * ( <num> % 7 )",
        "( - <num> )",
        "math . max ( <num> , <num> )",
        "{ <num> , <any> } [ 0 ]",
        "( ( <test> ) ? <num> : <num> )",
        "apply ( <num> , [ ] ( n§ ) -> n§ + 1 )",
    ],
    tests: &[
        "a > 1",
        "<local> == null",
        "<local> != null",
        "<num> < <num>",
        "<test> and not ( <test> )",
        "<test> || <num> == <num>",
    ],
    values: &[
        "null",
        "<local>",
        "<num>",
        "2.5",
        "\"text\"",
        "'c'",
        "( <test> )",
        "{ <any> , <any> }",
        "new point",
        "either ( <test> , <any> , <any> )",
    ],
    statements: &[
        "system . out . println ( a ) ;",
        "system . out . println ( { <num> , <any> } ) ;",
        "a = ( <num> ) % 100 ;",
        "p . x = ( <num> ) % 9 ;",
        "<local> = <any> ;",
        "items . push_back ( <num> ) ;",
        "a == 1 ;",
        "block ; var v§ = <any> ; <declared> <stmt> <stmt> end ;",
        "if <test> ; <stmt> end ;",
        "if <test> ; <stmt> else ; <stmt> end ;",
        "for i§ = 0 , i§ < 2 , ++ i§ ; <stmt> end ;",
        "foreach e§ in { <any> , 1 } ; system . out . println ( e§ ) ; <stmt> continue ; end ;",
        "foreach e§ in range ( 2 ) do a += e§ ;",
        "loop ; <stmt> until true ;",
        "while true ; <stmt> break ; end ;",
        "switch a ; case 3 ; <stmt> end ; default ; <stmt> end ; end ;",
        "try ; <stmt> throw runtime . exception ( \"no\" ) ; catch e§ ; <stmt> end ;",
        // Uses that would fail for most values, each behind a test.
        "block ; var g = <any> ; if typeid g == typeid string ; system . out . println ( g . size ) ; end ; end ;",
        "block ; var g = <any> ; if typeid g == typeid point ; system . out . println ( g . twice ( ) ) ; end ; end ;",
        "block ; var g = <any> ; if type ( g ) == \"cs::numeric\" ; system . out . println ( 1 + g ) ; end ; end ;",
        "block ; var g = <any> ; link h = g ; h = \"ab\" ; system . out . println ( g . substr ( 0 , 1 ) ) ; end ;",
        "block ; var g = <any> , h = { 1 } ; swap ( g , h ) ; system . out . println ( g . front ) ; end ;",
    ],
    traps: &[
        "const var c§ = 2 ; a += c§ ;",
        "for e§ iterate { <num> } ; system . out . println ( e§ ) ; end ;",
        "for i§ = 1 to a > 0 ? 2 : 3 ; system . out . println ( i§ ) ; <stmt> end ;",
        "for i§ = 1 to 2 + 3 step 2 ; system . out . println ( i§ ) ; end ;",
        "system . out . println ( math . pi + \"ab\" . size ( ) ) ;",
        "class c§ extends point ; function twice ( ) ; return 0 ; end ; end ;",
        "system . out . println ( { <num> , } ) ;",
    ],
};
