use super::Grammar;

pub(super) static GRAMMAR: Grammar = Grammar {
    program: "enum { One = 1 , Two } struct Point { var x = 0 ; var y = 0 ; } \
        var a = 3 ; var a_rather_long_name = 4 ; var p = new Point { x = 5 } ; \
        var items = { 1 , 2 } ; var table = { \"k\" : 6 } ; \
        function either ( c , x , y ) { if ( c ) return x ; return y ; } \
        function work ( given ) { var v§ = given ; <declared> <stmt> \
        if ( <test> ) { return <any> ; } <stmt> return <local> ; } \
        <end-of-scope> var v§ = null ; <declared> <stmt> v§ = work ( <any> ) ; <stmt> \
        println ( a , work ( v§ ) ._count ) ;",
    numbers: &[
        "a",
        "1",
        "0x2a",
        "Two",
        "a_rather_long_name",
        "p . x",
        "items [ 1 ]",
        "table [ \"k\" ]",
        "<local> ._count",
        "str::strlen ( \"温度，传感器\" )",
        "( a -- )",
        "<num> + <num> - <num>",
        "<num> * ( <num> % 7 )",
        "- ( <num> )",
        "( int ) ( <num> * 1.5 )",
        "( <num> << 2 & 255 )",
        "( <test> ? <num> : <num> )",
        "either ( <test> , <num> , <num> )",
    ],
    tests: &[
        "a > 1",
        "<local> == null",
        "<local> != null",
        "<num> < <num>",
        "<test> && ! ( <test> )",
        "<test> || <num> == <num>",
    ],
    values: &[
        "null",
        "<local>",
        "<num>",
        "2.5",
        "\"text\"",
        "items",
        "p",
        "either ( <test> , <any> , <any> )",
    ],
    statements: &[
        "println ( a ) ;",
        "println ( <num> , \"-\" , <test> ) ;",
        "a = ( <num> ) % 100 ;",
        "p . x = ( <num> ) % 9 ;",
        "<local> = <any> ;",
        "<local> = { <num> , <any> } ;",
        "<local> = new Point { y = <any> } ;",
        "items [ 1 ] = <num> ;",
        "a == 1 ;",
        ";",
        "if ( true ) { var v§ = <any> ; <declared> <stmt> <stmt> }",
        "if ( <test> ) <stmt>",
        "if ( <test> ) { <stmt> } else if ( p . x ) { <stmt> } else <stmt>",
        "for ( var i§ = 0 ; i§ < 2 ; i§ ++ ) <stmt>",
        "for ( var k§ , var e§ : items ) { println ( k§ , e§ ) ; <stmt> }",
        "do <stmt> while ( false ) ;",
        "while ( true ) { <stmt> break ; }",
        "switch ( a ) { case One : case 2 : <stmt> break ; case 3 : { <stmt> } default : <stmt> }",
        "if ( <test> ) { goto done§ ; println ( 0 ) ; done§ : <stmt> }",
    ],
    traps: &[
        "for ( var i§ = 0 ; i§ < 3 ; i§ ++ ) { if ( i§ == 1 ) continue ; println ( i§ ) ; }",
        "while ( true ) { <stmt> if ( <test> ) break ; else break ; }",
        "if ( <test> ) { println ( 1 ) ; { <stmt> <stmt> } }",
        "if ( true ) { var i§ = 2 ; i§ ++ ; println ( i§ < 2.5 , i§ ) ; }",
        "if ( true ) { var rows§ [ 2 ] ; rows§ [ 1 ] = { 1 , <num> } ; println ( rows§ [ 1 ] [ 1 ] ) ; }",
        "if ( true ) { var n§ = items ._count ; var row§ [ n§ ] ; println ( row§ ._count ) ; }",
        "println ( ! ! a , - - a ) ;",
    ],
};
