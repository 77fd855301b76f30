; ModuleID = 'matrix.c'
source_filename = "matrix.c"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

; Function Attrs: nounwind uwtable
define dso_local void @multiply(i32 noundef %n, ptr noalias noundef %c, ptr noundef %a, ptr noundef %b) #0 !dbg !13 {
entry:
  %n.addr = alloca i32, align 4
  %c.addr = alloca ptr, align 8
  %a.addr = alloca ptr, align 8
  %b.addr = alloca ptr, align 8
  %i = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  %j = alloca i32, align 4
  %sum = alloca double, align 8
  %k = alloca i32, align 4
  store i32 %n, ptr %n.addr, align 4, !tbaa !9
    #dbg_declare(ptr %n.addr, !27, !DIExpression(), !41)
  store ptr %c, ptr %c.addr, align 8, !tbaa !42
    #dbg_declare(ptr %c.addr, !28, !DIExpression(), !45)
  store ptr %a, ptr %a.addr, align 8, !tbaa !42
    #dbg_declare(ptr %a.addr, !29, !DIExpression(), !46)
  store ptr %b, ptr %b.addr, align 8, !tbaa !42
    #dbg_declare(ptr %b.addr, !30, !DIExpression(), !47)
  %0 = load i32, ptr %n.addr, align 4, !dbg !48, !tbaa !9
  %1 = zext i32 %0 to i64
  %2 = load i32, ptr %n.addr, align 4, !dbg !49, !tbaa !9
  %3 = zext i32 %2 to i64
  %4 = load i32, ptr %n.addr, align 4, !dbg !50, !tbaa !9
  %5 = zext i32 %4 to i64
  %6 = load i32, ptr %n.addr, align 4, !dbg !51, !tbaa !9
  %7 = zext i32 %6 to i64
  %8 = load i32, ptr %n.addr, align 4, !dbg !52, !tbaa !9
  %9 = zext i32 %8 to i64
  %10 = load i32, ptr %n.addr, align 4, !dbg !53, !tbaa !9
  %11 = zext i32 %10 to i64
  call void @llvm.lifetime.start.p0(ptr %i) #3, !dbg !54
    #dbg_declare(ptr %i, !31, !DIExpression(), !55)
  store i32 0, ptr %i, align 4, !dbg !56, !tbaa !9
  br label %for.cond, !dbg !54

for.cond:                                         ; preds = %for.inc22, %entry
  %12 = load i32, ptr %i, align 4, !dbg !57, !tbaa !9
  %13 = load i32, ptr %n.addr, align 4, !dbg !58, !tbaa !9
  %cmp = icmp slt i32 %12, %13, !dbg !59
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !60

for.cond.cleanup:                                 ; preds = %for.cond
  store i32 2, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %i) #3, !dbg !61
  br label %for.end24

for.body:                                         ; preds = %for.cond
  call void @llvm.lifetime.start.p0(ptr %j) #3, !dbg !62
    #dbg_declare(ptr %j, !33, !DIExpression(), !63)
  store i32 0, ptr %j, align 4, !dbg !64, !tbaa !9
  br label %for.cond1, !dbg !62

for.cond1:                                        ; preds = %for.inc19, %for.body
  %14 = load i32, ptr %j, align 4, !dbg !65, !tbaa !9
  %15 = load i32, ptr %n.addr, align 4, !dbg !66, !tbaa !9
  %cmp2 = icmp slt i32 %14, %15, !dbg !67
  br i1 %cmp2, label %for.body4, label %for.cond.cleanup3, !dbg !68

for.cond.cleanup3:                                ; preds = %for.cond1
  store i32 5, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %j) #3, !dbg !69
  br label %for.end21

for.body4:                                        ; preds = %for.cond1
  call void @llvm.lifetime.start.p0(ptr %sum) #3, !dbg !70
    #dbg_declare(ptr %sum, !36, !DIExpression(), !71)
  store double 0.000000e+00, ptr %sum, align 8, !dbg !72, !tbaa !73
  call void @llvm.lifetime.start.p0(ptr %k) #3, !dbg !75
    #dbg_declare(ptr %k, !39, !DIExpression(), !76)
  store i32 0, ptr %k, align 4, !dbg !77, !tbaa !9
  br label %for.cond5, !dbg !75

for.cond5:                                        ; preds = %for.inc, %for.body4
  %16 = load i32, ptr %k, align 4, !dbg !78, !tbaa !9
  %17 = load i32, ptr %n.addr, align 4, !dbg !80, !tbaa !9
  %cmp6 = icmp slt i32 %16, %17, !dbg !81
  br i1 %cmp6, label %for.body8, label %for.cond.cleanup7, !dbg !82

for.cond.cleanup7:                                ; preds = %for.cond5
  store i32 8, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %k) #3, !dbg !83
  br label %for.end

for.body8:                                        ; preds = %for.cond5
  %18 = load ptr, ptr %a.addr, align 8, !dbg !84, !tbaa !42
  %19 = load i32, ptr %i, align 4, !dbg !85, !tbaa !9
  %idxprom = sext i32 %19 to i64, !dbg !84
  %20 = mul nsw i64 %idxprom, %7, !dbg !84
  %arrayidx = getelementptr inbounds double, ptr %18, i64 %20, !dbg !84
  %21 = load i32, ptr %k, align 4, !dbg !86, !tbaa !9
  %idxprom9 = sext i32 %21 to i64, !dbg !84
  %arrayidx10 = getelementptr inbounds double, ptr %arrayidx, i64 %idxprom9, !dbg !84
  %22 = load double, ptr %arrayidx10, align 8, !dbg !84, !tbaa !73
  %23 = load ptr, ptr %b.addr, align 8, !dbg !87, !tbaa !42
  %24 = load i32, ptr %k, align 4, !dbg !88, !tbaa !9
  %idxprom11 = sext i32 %24 to i64, !dbg !87
  %25 = mul nsw i64 %idxprom11, %11, !dbg !87
  %arrayidx12 = getelementptr inbounds double, ptr %23, i64 %25, !dbg !87
  %26 = load i32, ptr %j, align 4, !dbg !89, !tbaa !9
  %idxprom13 = sext i32 %26 to i64, !dbg !87
  %arrayidx14 = getelementptr inbounds double, ptr %arrayidx12, i64 %idxprom13, !dbg !87
  %27 = load double, ptr %arrayidx14, align 8, !dbg !87, !tbaa !73
  %28 = load double, ptr %sum, align 8, !dbg !90, !tbaa !73
  %29 = call double @llvm.fmuladd.f64(double %22, double %27, double %28), !dbg !91
  store double %29, ptr %sum, align 8, !dbg !92, !tbaa !73
  br label %for.inc, !dbg !93

for.inc:                                          ; preds = %for.body8
  %30 = load i32, ptr %k, align 4, !dbg !94, !tbaa !9
  %inc = add nsw i32 %30, 1, !dbg !95
  store i32 %inc, ptr %k, align 4, !dbg !96, !tbaa !9
  br label %for.cond5, !dbg !83, !llvm.loop !97

for.end:                                          ; preds = %for.cond.cleanup7
  %31 = load double, ptr %sum, align 8, !dbg !102, !tbaa !73
  %32 = load ptr, ptr %c.addr, align 8, !dbg !103, !tbaa !42
  %33 = load i32, ptr %i, align 4, !dbg !104, !tbaa !9
  %idxprom15 = sext i32 %33 to i64, !dbg !103
  %34 = mul nsw i64 %idxprom15, %3, !dbg !103
  %arrayidx16 = getelementptr inbounds double, ptr %32, i64 %34, !dbg !103
  %35 = load i32, ptr %j, align 4, !dbg !105, !tbaa !9
  %idxprom17 = sext i32 %35 to i64, !dbg !103
  %arrayidx18 = getelementptr inbounds double, ptr %arrayidx16, i64 %idxprom17, !dbg !103
  store double %31, ptr %arrayidx18, align 8, !dbg !106, !tbaa !73
  call void @llvm.lifetime.end.p0(ptr %sum) #3, !dbg !107
  br label %for.inc19, !dbg !108

for.inc19:                                        ; preds = %for.end
  %36 = load i32, ptr %j, align 4, !dbg !109, !tbaa !9
  %inc20 = add nsw i32 %36, 1, !dbg !110
  store i32 %inc20, ptr %j, align 4, !dbg !111, !tbaa !9
  br label %for.cond1, !dbg !69, !llvm.loop !112

for.end21:                                        ; preds = %for.cond.cleanup3
  br label %for.inc22, !dbg !115

for.inc22:                                        ; preds = %for.end21
  %37 = load i32, ptr %i, align 4, !dbg !116, !tbaa !9
  %inc23 = add nsw i32 %37, 1, !dbg !117
  store i32 %inc23, ptr %i, align 4, !dbg !118, !tbaa !9
  br label %for.cond, !dbg !61, !llvm.loop !119

for.end24:                                        ; preds = %for.cond.cleanup
  ret void, !dbg !122
}

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.start.p0(ptr captures(none)) #1

; Function Attrs: nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none)
declare double @llvm.fmuladd.f64(double, double, double) #2

; Function Attrs: nocallback nofree nosync nounwind willreturn memory(argmem: readwrite)
declare void @llvm.lifetime.end.p0(ptr captures(none)) #1

; Function Attrs: nounwind uwtable
define dso_local void @smooth(i32 noundef %n, ptr noundef %a) #0 !dbg !123 {
entry:
  %n.addr = alloca i32, align 4
  %a.addr = alloca ptr, align 8
  %i = alloca i32, align 4
  %cleanup.dest.slot = alloca i32, align 4
  %j = alloca i32, align 4
  store i32 %n, ptr %n.addr, align 4, !tbaa !9
    #dbg_declare(ptr %n.addr, !127, !DIExpression(), !134)
  store ptr %a, ptr %a.addr, align 8, !tbaa !42
    #dbg_declare(ptr %a.addr, !128, !DIExpression(), !135)
  %0 = load i32, ptr %n.addr, align 4, !dbg !136, !tbaa !9
  %1 = zext i32 %0 to i64
  %2 = load i32, ptr %n.addr, align 4, !dbg !137, !tbaa !9
  %3 = zext i32 %2 to i64
  call void @llvm.lifetime.start.p0(ptr %i) #3, !dbg !138
    #dbg_declare(ptr %i, !129, !DIExpression(), !139)
  store i32 1, ptr %i, align 4, !dbg !140, !tbaa !9
  br label %for.cond, !dbg !138

for.cond:                                         ; preds = %for.inc16, %entry
  %4 = load i32, ptr %i, align 4, !dbg !141, !tbaa !9
  %5 = load i32, ptr %n.addr, align 4, !dbg !142, !tbaa !9
  %cmp = icmp slt i32 %4, %5, !dbg !143
  br i1 %cmp, label %for.body, label %for.cond.cleanup, !dbg !144

for.cond.cleanup:                                 ; preds = %for.cond
  store i32 2, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %i) #3, !dbg !145
  br label %for.end18

for.body:                                         ; preds = %for.cond
  call void @llvm.lifetime.start.p0(ptr %j) #3, !dbg !146
    #dbg_declare(ptr %j, !131, !DIExpression(), !147)
  store i32 1, ptr %j, align 4, !dbg !148, !tbaa !9
  br label %for.cond1, !dbg !146

for.cond1:                                        ; preds = %for.inc, %for.body
  %6 = load i32, ptr %j, align 4, !dbg !149, !tbaa !9
  %7 = load i32, ptr %n.addr, align 4, !dbg !151, !tbaa !9
  %cmp2 = icmp slt i32 %6, %7, !dbg !152
  br i1 %cmp2, label %for.body4, label %for.cond.cleanup3, !dbg !153

for.cond.cleanup3:                                ; preds = %for.cond1
  store i32 5, ptr %cleanup.dest.slot, align 4
  call void @llvm.lifetime.end.p0(ptr %j) #3, !dbg !154
  br label %for.end

for.body4:                                        ; preds = %for.cond1
  %8 = load ptr, ptr %a.addr, align 8, !dbg !155, !tbaa !42
  %9 = load i32, ptr %i, align 4, !dbg !156, !tbaa !9
  %sub = sub nsw i32 %9, 1, !dbg !157
  %idxprom = sext i32 %sub to i64, !dbg !155
  %10 = mul nsw i64 %idxprom, %3, !dbg !155
  %arrayidx = getelementptr inbounds double, ptr %8, i64 %10, !dbg !155
  %11 = load i32, ptr %j, align 4, !dbg !158, !tbaa !9
  %idxprom5 = sext i32 %11 to i64, !dbg !155
  %arrayidx6 = getelementptr inbounds double, ptr %arrayidx, i64 %idxprom5, !dbg !155
  %12 = load double, ptr %arrayidx6, align 8, !dbg !155, !tbaa !73
  %13 = load ptr, ptr %a.addr, align 8, !dbg !159, !tbaa !42
  %14 = load i32, ptr %i, align 4, !dbg !160, !tbaa !9
  %idxprom7 = sext i32 %14 to i64, !dbg !159
  %15 = mul nsw i64 %idxprom7, %3, !dbg !159
  %arrayidx8 = getelementptr inbounds double, ptr %13, i64 %15, !dbg !159
  %16 = load i32, ptr %j, align 4, !dbg !161, !tbaa !9
  %sub9 = sub nsw i32 %16, 1, !dbg !162
  %idxprom10 = sext i32 %sub9 to i64, !dbg !159
  %arrayidx11 = getelementptr inbounds double, ptr %arrayidx8, i64 %idxprom10, !dbg !159
  %17 = load double, ptr %arrayidx11, align 8, !dbg !159, !tbaa !73
  %add = fadd double %12, %17, !dbg !163
  %div = fdiv double %add, 2.000000e+00, !dbg !164
  %18 = load ptr, ptr %a.addr, align 8, !dbg !165, !tbaa !42
  %19 = load i32, ptr %i, align 4, !dbg !166, !tbaa !9
  %idxprom12 = sext i32 %19 to i64, !dbg !165
  %20 = mul nsw i64 %idxprom12, %3, !dbg !165
  %arrayidx13 = getelementptr inbounds double, ptr %18, i64 %20, !dbg !165
  %21 = load i32, ptr %j, align 4, !dbg !167, !tbaa !9
  %idxprom14 = sext i32 %21 to i64, !dbg !165
  %arrayidx15 = getelementptr inbounds double, ptr %arrayidx13, i64 %idxprom14, !dbg !165
  store double %div, ptr %arrayidx15, align 8, !dbg !168, !tbaa !73
  br label %for.inc, !dbg !169

for.inc:                                          ; preds = %for.body4
  %22 = load i32, ptr %j, align 4, !dbg !170, !tbaa !9
  %inc = add nsw i32 %22, 1, !dbg !171
  store i32 %inc, ptr %j, align 4, !dbg !172, !tbaa !9
  br label %for.cond1, !dbg !154, !llvm.loop !173

for.end:                                          ; preds = %for.cond.cleanup3
  br label %for.inc16, !dbg !176

for.inc16:                                        ; preds = %for.end
  %23 = load i32, ptr %i, align 4, !dbg !177, !tbaa !9
  %inc17 = add nsw i32 %23, 1, !dbg !178
  store i32 %inc17, ptr %i, align 4, !dbg !179, !tbaa !9
  br label %for.cond, !dbg !145, !llvm.loop !180

for.end18:                                        ; preds = %for.cond.cleanup
  ret void, !dbg !183
}

attributes #0 = { nounwind uwtable "min-legal-vector-width"="0" "no-trapping-math"="true" "stack-protector-buffer-size"="8" "target-cpu"="x86-64" "target-features"="+cmov,+cx8,+fxsr,+mmx,+sse,+sse2,+x87" "tune-cpu"="generic" }
attributes #1 = { nocallback nofree nosync nounwind willreturn memory(argmem: readwrite) }
attributes #2 = { nocallback nocreateundeforpoison nofree nosync nounwind speculatable willreturn memory(none) }
attributes #3 = { nounwind }

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2, !3, !4, !5, !6, !7}
!llvm.ident = !{!8}
!llvm.errno.tbaa = !{!9}

!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, producer: "Debian clang version 22.1.8 (1~deb12u1)", isOptimized: true, runtimeVersion: 0, emissionKind: FullDebug, splitDebugInlining: false, nameTableKind: None)
!1 = !DIFile(filename: "matrix.c", directory: ".", checksumkind: CSK_MD5, checksum: "ca2a4c90664a03733bc50437cc904183")
!2 = !{i32 7, !"Dwarf Version", i32 5}
!3 = !{i32 2, !"Debug Info Version", i32 3}
!4 = !{i32 1, !"wchar_size", i32 4}
!5 = !{i32 8, !"PIC Level", i32 2}
!6 = !{i32 7, !"PIE Level", i32 2}
!7 = !{i32 7, !"uwtable", i32 2}
!8 = !{!"Debian clang version 22.1.8 (1~deb12u1)"}
!9 = !{!10, !10, i64 0}
!10 = !{!"int", !11, i64 0}
!11 = !{!"omnipotent char", !12, i64 0}
!12 = !{!"Simple C/C++ TBAA"}
!13 = distinct !DISubprogram(name: "multiply", scope: !1, file: !1, line: 4, type: !14, scopeLine: 4, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !26, keyInstructions: true)
!14 = !DISubroutineType(types: !15)
!15 = !{null, !16, !17, !23, !23}
!16 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!17 = !DIDerivedType(tag: DW_TAG_restrict_type, baseType: !18)
!18 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !19, size: 64)
!19 = !DICompositeType(tag: DW_TAG_array_type, baseType: !20, elements: !21)
!20 = !DIBasicType(name: "double", size: 64, encoding: DW_ATE_float)
!21 = !{!22}
!22 = !DISubrange(count: -1)
!23 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !24, size: 64)
!24 = !DICompositeType(tag: DW_TAG_array_type, baseType: !25, elements: !21)
!25 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !20)
!26 = !{!27, !28, !29, !30, !31, !33, !36, !39}
!27 = !DILocalVariable(name: "n", arg: 1, scope: !13, file: !1, line: 4, type: !16)
!28 = !DILocalVariable(name: "c", arg: 2, scope: !13, file: !1, line: 4, type: !17)
!29 = !DILocalVariable(name: "a", arg: 3, scope: !13, file: !1, line: 4, type: !23)
!30 = !DILocalVariable(name: "b", arg: 4, scope: !13, file: !1, line: 4, type: !23)
!31 = !DILocalVariable(name: "i", scope: !32, file: !1, line: 5, type: !16)
!32 = distinct !DILexicalBlock(scope: !13, file: !1, line: 5, column: 3)
!33 = !DILocalVariable(name: "j", scope: !34, file: !1, line: 6, type: !16)
!34 = distinct !DILexicalBlock(scope: !35, file: !1, line: 6, column: 5)
!35 = distinct !DILexicalBlock(scope: !32, file: !1, line: 5, column: 3)
!36 = !DILocalVariable(name: "sum", scope: !37, file: !1, line: 7, type: !20)
!37 = distinct !DILexicalBlock(scope: !38, file: !1, line: 6, column: 33)
!38 = distinct !DILexicalBlock(scope: !34, file: !1, line: 6, column: 5)
!39 = !DILocalVariable(name: "k", scope: !40, file: !1, line: 8, type: !16)
!40 = distinct !DILexicalBlock(scope: !37, file: !1, line: 8, column: 7)
!41 = !DILocation(line: 4, column: 19, scope: !13)
!42 = !{!43, !43, i64 0}
!43 = !{!"p1 double", !44, i64 0}
!44 = !{!"any pointer", !11, i64 0}
!45 = !DILocation(line: 4, column: 29, scope: !13)
!46 = !DILocation(line: 4, column: 60, scope: !13)
!47 = !DILocation(line: 4, column: 82, scope: !13)
!48 = !DILocation(line: 4, column: 40, scope: !13)
!49 = !DILocation(line: 4, column: 43, scope: !13)
!50 = !DILocation(line: 4, column: 62, scope: !13)
!51 = !DILocation(line: 4, column: 65, scope: !13)
!52 = !DILocation(line: 4, column: 84, scope: !13)
!53 = !DILocation(line: 4, column: 87, scope: !13)
!54 = !DILocation(line: 5, column: 8, scope: !32)
!55 = !DILocation(line: 5, column: 12, scope: !32)
!56 = !DILocation(line: 5, column: 12, scope: !32, atomGroup: 1, atomRank: 1)
!57 = !DILocation(line: 5, column: 19, scope: !35)
!58 = !DILocation(line: 5, column: 23, scope: !35)
!59 = !DILocation(line: 5, column: 21, scope: !35, atomGroup: 2, atomRank: 1)
!60 = !DILocation(line: 5, column: 3, scope: !32, atomGroup: 3, atomRank: 1)
!61 = !DILocation(line: 5, column: 3, scope: !35)
!62 = !DILocation(line: 6, column: 10, scope: !34)
!63 = !DILocation(line: 6, column: 14, scope: !34)
!64 = !DILocation(line: 6, column: 14, scope: !34, atomGroup: 4, atomRank: 1)
!65 = !DILocation(line: 6, column: 21, scope: !38)
!66 = !DILocation(line: 6, column: 25, scope: !38)
!67 = !DILocation(line: 6, column: 23, scope: !38, atomGroup: 5, atomRank: 1)
!68 = !DILocation(line: 6, column: 5, scope: !34, atomGroup: 6, atomRank: 1)
!69 = !DILocation(line: 6, column: 5, scope: !38)
!70 = !DILocation(line: 7, column: 7, scope: !37)
!71 = !DILocation(line: 7, column: 14, scope: !37)
!72 = !DILocation(line: 7, column: 14, scope: !37, atomGroup: 7, atomRank: 1)
!73 = !{!74, !74, i64 0}
!74 = !{!"double", !11, i64 0}
!75 = !DILocation(line: 8, column: 12, scope: !40)
!76 = !DILocation(line: 8, column: 16, scope: !40)
!77 = !DILocation(line: 8, column: 16, scope: !40, atomGroup: 8, atomRank: 1)
!78 = !DILocation(line: 8, column: 23, scope: !79)
!79 = distinct !DILexicalBlock(scope: !40, file: !1, line: 8, column: 7)
!80 = !DILocation(line: 8, column: 27, scope: !79)
!81 = !DILocation(line: 8, column: 25, scope: !79, atomGroup: 9, atomRank: 1)
!82 = !DILocation(line: 8, column: 7, scope: !40, atomGroup: 10, atomRank: 1)
!83 = !DILocation(line: 8, column: 7, scope: !79)
!84 = !DILocation(line: 9, column: 16, scope: !79)
!85 = !DILocation(line: 9, column: 18, scope: !79)
!86 = !DILocation(line: 9, column: 21, scope: !79)
!87 = !DILocation(line: 9, column: 26, scope: !79)
!88 = !DILocation(line: 9, column: 28, scope: !79)
!89 = !DILocation(line: 9, column: 31, scope: !79)
!90 = !DILocation(line: 9, column: 13, scope: !79)
!91 = !DILocation(line: 9, column: 13, scope: !79, atomGroup: 11, atomRank: 2)
!92 = !DILocation(line: 9, column: 13, scope: !79, atomGroup: 11, atomRank: 1)
!93 = !DILocation(line: 9, column: 9, scope: !79, atomGroup: 13, atomRank: 1)
!94 = !DILocation(line: 8, column: 31, scope: !79)
!95 = !DILocation(line: 8, column: 31, scope: !79, atomGroup: 12, atomRank: 2)
!96 = !DILocation(line: 8, column: 31, scope: !79, atomGroup: 12, atomRank: 1)
!97 = distinct !{!97, !98, !99, !100, !101}
!98 = !DILocation(line: 8, column: 7, scope: !40)
!99 = !DILocation(line: 9, column: 32, scope: !40)
!100 = !{!"llvm.loop.mustprogress"}
!101 = !{!"llvm.loop.unroll.disable"}
!102 = !DILocation(line: 10, column: 17, scope: !37, atomGroup: 14, atomRank: 2)
!103 = !DILocation(line: 10, column: 7, scope: !37)
!104 = !DILocation(line: 10, column: 9, scope: !37)
!105 = !DILocation(line: 10, column: 12, scope: !37)
!106 = !DILocation(line: 10, column: 15, scope: !37, atomGroup: 14, atomRank: 1)
!107 = !DILocation(line: 11, column: 5, scope: !38)
!108 = !DILocation(line: 11, column: 5, scope: !37, atomGroup: 16, atomRank: 1)
!109 = !DILocation(line: 6, column: 29, scope: !38)
!110 = !DILocation(line: 6, column: 29, scope: !38, atomGroup: 15, atomRank: 2)
!111 = !DILocation(line: 6, column: 29, scope: !38, atomGroup: 15, atomRank: 1)
!112 = distinct !{!112, !113, !114, !100, !101}
!113 = !DILocation(line: 6, column: 5, scope: !34)
!114 = !DILocation(line: 11, column: 5, scope: !34)
!115 = !DILocation(line: 11, column: 5, scope: !34, atomGroup: 18, atomRank: 1)
!116 = !DILocation(line: 5, column: 27, scope: !35)
!117 = !DILocation(line: 5, column: 27, scope: !35, atomGroup: 17, atomRank: 2)
!118 = !DILocation(line: 5, column: 27, scope: !35, atomGroup: 17, atomRank: 1)
!119 = distinct !{!119, !120, !121, !100, !101}
!120 = !DILocation(line: 5, column: 3, scope: !32)
!121 = !DILocation(line: 11, column: 5, scope: !32)
!122 = !DILocation(line: 12, column: 1, scope: !13, atomGroup: 19, atomRank: 1)
!123 = distinct !DISubprogram(name: "smooth", scope: !1, file: !1, line: 15, type: !124, scopeLine: 15, flags: DIFlagPrototyped | DIFlagAllCallsDescribed, spFlags: DISPFlagDefinition | DISPFlagOptimized, unit: !0, retainedNodes: !126, keyInstructions: true)
!124 = !DISubroutineType(types: !125)
!125 = !{null, !16, !18}
!126 = !{!127, !128, !129, !131}
!127 = !DILocalVariable(name: "n", arg: 1, scope: !123, file: !1, line: 15, type: !16)
!128 = !DILocalVariable(name: "a", arg: 2, scope: !123, file: !1, line: 15, type: !18)
!129 = !DILocalVariable(name: "i", scope: !130, file: !1, line: 16, type: !16)
!130 = distinct !DILexicalBlock(scope: !123, file: !1, line: 16, column: 3)
!131 = !DILocalVariable(name: "j", scope: !132, file: !1, line: 17, type: !16)
!132 = distinct !DILexicalBlock(scope: !133, file: !1, line: 17, column: 5)
!133 = distinct !DILexicalBlock(scope: !130, file: !1, line: 16, column: 3)
!134 = !DILocation(line: 15, column: 17, scope: !123)
!135 = !DILocation(line: 15, column: 27, scope: !123)
!136 = !DILocation(line: 15, column: 29, scope: !123)
!137 = !DILocation(line: 15, column: 32, scope: !123)
!138 = !DILocation(line: 16, column: 8, scope: !130)
!139 = !DILocation(line: 16, column: 12, scope: !130)
!140 = !DILocation(line: 16, column: 12, scope: !130, atomGroup: 1, atomRank: 1)
!141 = !DILocation(line: 16, column: 19, scope: !133)
!142 = !DILocation(line: 16, column: 23, scope: !133)
!143 = !DILocation(line: 16, column: 21, scope: !133, atomGroup: 2, atomRank: 1)
!144 = !DILocation(line: 16, column: 3, scope: !130, atomGroup: 3, atomRank: 1)
!145 = !DILocation(line: 16, column: 3, scope: !133)
!146 = !DILocation(line: 17, column: 10, scope: !132)
!147 = !DILocation(line: 17, column: 14, scope: !132)
!148 = !DILocation(line: 17, column: 14, scope: !132, atomGroup: 4, atomRank: 1)
!149 = !DILocation(line: 17, column: 21, scope: !150)
!150 = distinct !DILexicalBlock(scope: !132, file: !1, line: 17, column: 5)
!151 = !DILocation(line: 17, column: 25, scope: !150)
!152 = !DILocation(line: 17, column: 23, scope: !150, atomGroup: 5, atomRank: 1)
!153 = !DILocation(line: 17, column: 5, scope: !132, atomGroup: 6, atomRank: 1)
!154 = !DILocation(line: 17, column: 5, scope: !150)
!155 = !DILocation(line: 18, column: 18, scope: !150)
!156 = !DILocation(line: 18, column: 20, scope: !150)
!157 = !DILocation(line: 18, column: 22, scope: !150)
!158 = !DILocation(line: 18, column: 27, scope: !150)
!159 = !DILocation(line: 18, column: 32, scope: !150)
!160 = !DILocation(line: 18, column: 34, scope: !150)
!161 = !DILocation(line: 18, column: 37, scope: !150)
!162 = !DILocation(line: 18, column: 39, scope: !150)
!163 = !DILocation(line: 18, column: 30, scope: !150)
!164 = !DILocation(line: 18, column: 45, scope: !150, atomGroup: 7, atomRank: 2)
!165 = !DILocation(line: 18, column: 7, scope: !150)
!166 = !DILocation(line: 18, column: 9, scope: !150)
!167 = !DILocation(line: 18, column: 12, scope: !150)
!168 = !DILocation(line: 18, column: 15, scope: !150, atomGroup: 7, atomRank: 1)
!169 = !DILocation(line: 18, column: 7, scope: !150, atomGroup: 9, atomRank: 1)
!170 = !DILocation(line: 17, column: 29, scope: !150)
!171 = !DILocation(line: 17, column: 29, scope: !150, atomGroup: 8, atomRank: 2)
!172 = !DILocation(line: 17, column: 29, scope: !150, atomGroup: 8, atomRank: 1)
!173 = distinct !{!173, !174, !175, !100, !101}
!174 = !DILocation(line: 17, column: 5, scope: !132)
!175 = !DILocation(line: 18, column: 47, scope: !132)
!176 = !DILocation(line: 18, column: 47, scope: !132, atomGroup: 11, atomRank: 1)
!177 = !DILocation(line: 16, column: 27, scope: !133)
!178 = !DILocation(line: 16, column: 27, scope: !133, atomGroup: 10, atomRank: 2)
!179 = !DILocation(line: 16, column: 27, scope: !133, atomGroup: 10, atomRank: 1)
!180 = distinct !{!180, !181, !182, !100, !101}
!181 = !DILocation(line: 16, column: 3, scope: !130)
!182 = !DILocation(line: 18, column: 47, scope: !130)
!183 = !DILocation(line: 19, column: 1, scope: !123, atomGroup: 12, atomRank: 1)
